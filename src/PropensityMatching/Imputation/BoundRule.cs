namespace PropensityMatching;

/// <summary>A rule on the data at hand. Summaries such as a mean stay those of the observed values.</summary>
internal sealed class BoundRule
{
    private readonly ColumnRule _rule;
    private readonly Dictionary<string, object> _learned;

    private BoundRule(ColumnRule rule, StudyData data, List<BoundRule> earlier)
    {
        var scope = new FormulaScope(data);
        _rule = rule;
        _learned = scope.Learned;
        Inputs = [.. rule.Expression.Columns.Select(name => data.GetColumn(name).Name)];
        Observed = rule.Expression.Evaluate(scope);

        // An expression such as is.na(x) has a value at a gap, and another once the gap is filled.
        foreach (Column input in Inputs.Select(data.GetColumn))
        {
            double[]? isEmpty = earlier.Find(other => !other.Derives && other.Column == input.Name)?.Observed;
            foreach (int row in data.RowsWhere(row => input.IsMissing(row) && isEmpty?[row] is null or 0 or double.NaN))
            {
                Observed[row] = double.NaN;
            }
        }

        Column = rule.Derives
            ? data.ColumnNames.FirstOrDefault(rule.IsFor) ?? rule.Column
            : data.GetColumn(rule.Column).Name;
    }

    /// <summary>The column, as the data spell it.</summary>
    public string Column { get; }

    public bool Derives => _rule.Derives;

    public string[] Inputs { get; }

    /// <summary>The expression before any imputation, with NaN where it reads a gap that may be filled.</summary>
    public double[] Observed { get; }

    /// <summary>Binds each rule in turn, and derives the cells that need no imputed value.</summary>
    public static (StudyData Data, BoundRule[] Rules) Bind(StudyData data, ColumnRule[] rules)
    {
        List<BoundRule> bound = [];
        foreach (ColumnRule rule in rules)
        {
            var one = new BoundRule(rule, data, bound);
            bound.Add(one);
            if (rule.Derives)
            {
                var empty = new NumericColumn(one.Column, Vectors.Filled(data.RowCount, double.NaN));
                data = data.ColumnNames.Contains(one.Column) ? data : data.With(empty);
                data = data.WithReread(one.Fill(data, data, one.Observed));
            }
        }

        return (data, [.. bound]);
    }

    /// <summary>Whether each gap stays empty. So it does if the condition reads a cell that is empty itself.</summary>
    public bool[] AreEmpty(StudyData current, int[] gaps)
    {
        double[] holds = Evaluate(current);
        return Array.ConvertAll(gaps, row => holds[row] != 0);
    }

    /// <summary>The column of the data as given, with its gaps computed from the current values.</summary>
    /// <exception cref="StudyDataException">The column is text, or the expression is undefined.</exception>
    public NumericColumn Derive(StudyData given, StudyData current) => Fill(given, current, Evaluate(current));

    private NumericColumn Fill(StudyData given, StudyData current, double[] computed)
    {
        NumericColumn column = given.GetNumeric(Column, "derived column");
        double[] values = [.. column.Values.Zip(computed, (own, other) => double.IsNaN(own) ? other : own)];
        Column[] inputs = Array.ConvertAll(Inputs, current.GetColumn);
        bool IsUndefined(int row) => !double.IsFinite(values[row]) && !inputs.Any(input => input.IsMissing(row));

        return given.RowsWhere(IsUndefined).Any()
            ? throw given.Fault(
                Column,
                given.RowsWhere(IsUndefined),
                $"would be infinite or undefined as {Wording.Quote(_rule.Text)}",
                "Change the expression so that it serves every value of its columns.")
            : SpelledLike(column, values);
    }

    // A flag or a labelled code keeps its words, as long as every value has one.
    private static NumericColumn SpelledLike(NumericColumn column, double[] values)
    {
        if (column.HasSpelling)
        {
            Dictionary<double, int> rowOf = Enumerable.Range(0, values.Length)
                .DistinctBy(row => column.Values[row])
                .ToDictionary(row => column.Values[row]);
            if (Array.TrueForAll(values, rowOf.ContainsKey))
            {
                int[] sources = [.. values.Select((value, row) => column.IsMissing(row) ? rowOf[value] : row)];
                return (NumericColumn)column.Take(sources);
            }
        }

        NumberKind kind = column.Kind is NumberKind.Date or NumberKind.Duration ? column.Kind : NumberKind.Plain;
        return new NumericColumn(column.Name, values, kind: kind);
    }

    // Chains run at once, and an expression may add to what it has learned.
    private double[] Evaluate(StudyData current) => _rule.Expression.Evaluate(new FormulaScope(current, new(_learned)));
}
