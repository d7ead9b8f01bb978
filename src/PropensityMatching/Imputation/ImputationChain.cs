namespace PropensityMatching;

/// <summary>
/// One run of the chained equations (van Buuren 2007). Gaps start as random observed values; then each variable in
/// turn is drawn afresh given the present values of its predictors. Every draw is a donor: a row whose value is copied.
/// </summary>
internal sealed class ImputationChain
{
    private readonly ChainPlan _plan;
    private readonly ChainVariable[] _variables;
    private readonly StudyData _given;
    private readonly CancellationToken _cancellation;

    // All columns as they stand, after an intercept, and the place of each variable's first.
    private readonly double[][] _columns;
    private readonly int[] _starts;
    private readonly ChainProducts _products;

    // For each missing row of each variable: its donor, and whether it stays empty nonetheless.
    private readonly int[][] _donors;
    private readonly bool[][] _areEmpty;

    // The columns that rules read, as they stand.
    private StudyData _current;

    public ImputationChain(ChainPlan plan, int[] rows, ChainVariable[] variables, CancellationToken cancellation)
    {
        _plan = plan;
        _variables = variables;
        _cancellation = cancellation;
        _current = _given = plan.Data.Take(rows);
        _donors = Array.ConvertAll(variables, variable => new int[variable.MissingRows.Length]);
        _areEmpty = Array.ConvertAll(variables, variable => new bool[variable.MissingRows.Length]);
        _starts = new int[variables.Length];

        List<double[]> columns = [Vectors.Filled(rows.Length, 1)];
        for (int index = 0; index < variables.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool changes = _donors[index].Length > 0 || index >= plan.Columns.Length;
            _starts[index] = columns.Count;
            columns.AddRange(variables[index].Columns.Select(column => changes ? column.ToArray() : column));
        }

        _columns = [.. columns];
        _products = new ChainProducts(_columns, cancellation);
    }

    /// <summary>Each gap of a variable that is filled in, with the row whose value it takes.</summary>
    public IEnumerable<(int Row, int Donor)> DrawsOf(int variable) =>
        _variables[variable].MissingRows.Zip(_donors[variable]).Where((_, gap) => !_areEmpty[variable][gap]);

    /// <summary>Runs the chain, and reports the end of each pass by its number.</summary>
    public void Run(PredictorChoice predictors, int passes, int nearest, Action<int> passed, ref RandomStream random)
    {
        int[] incomplete = [.. Enumerable.Range(0, _variables.Length).Where(index => _donors[index].Length > 0)];
        foreach (int index in incomplete)
        {
            int[] observed = _variables[index].ObservedRows;
            foreach (ref int donor in _donors[index].AsSpan())
            {
                donor = observed[random.NextIndex(observed.Length)];
            }

            CopyFromDonors(index);
        }

        Apply(Enumerable.Range(0, _plan.Rules.Length));

        // A constant is complete already. A lone variable's model never changes, so one pass is as good as many.
        int[] modelled = Array.FindAll(incomplete, index => _variables[index].Columns.Length > 0);
        int[][] models = Array.ConvertAll(modelled, index => ColumnsOfModel(index, predictors.Of(index)));
        LevelModel?[] levelModels = [.. modelled.Zip(models, LevelModelOf)];
        string[] labels = ["", .. _variables.SelectMany(variable => variable.Columns.Select(_ => variable.Label))];
        var matching = new PredictiveMeanMatching(_columns, labels, _products, nearest);
        for (int pass = 0; pass < passes; pass++)
        {
            for (int place = 0; place < modelled.Length && (pass == 0 || modelled.Length > 1); place++)
            {
                _cancellation.ThrowIfCancellationRequested();
                int index = modelled[place];
                if (levelModels[place] is LevelModel levels)
                {
                    levels.Draw(_donors[index], ref random);
                }
                else
                {
                    matching.Draw(_variables[index], models[place], _donors[index], ref random);
                }

                CopyFromDonors(index);
                Apply(_plan.RulesAfter(index));
            }

            passed(pass);
        }
    }

    private IEnumerable<int> ColumnsOf(int variable) =>
        Enumerable.Range(_starts[variable], _variables[variable].Columns.Length);

    // The intercept, the predictors' columns, and last the first of the variable's own.
    private int[] ColumnsOfModel(int index, int[] predictors)
    {
        ChainVariable variable = _variables[index];
        int[] model = [0, .. predictors.SelectMany(ColumnsOf), _starts[index]];
        int coefficients = model.Length - 1;
        return variable.ObservedRows.Length >= coefficients + 2
            ? model
            : throw new EstimationException(
                $"Column {variable.Label} has {Phrases.Count(variable.ObservedRows.Length, "value", "values")}, too "
                    + $"few for a model with {Phrases.Count(coefficients)} coefficients. Impute it from fewer "
                    + "columns, with WithPredictors or WithMaxPredictors.");
    }

    private LevelModel? LevelModelOf(int index, int[] model)
    {
        _cancellation.ThrowIfCancellationRequested();
        double[][] predictors = Array.ConvertAll(model[1..^1], column => _columns[column]);
        return _variables[index].RowOfLevel is null
            ? null
            : new LevelModel(_variables[index], new ChainRegressors(predictors, _given.RowCount), _cancellation);
    }

    private void CopyFromDonors(int index)
    {
        int[] missing = _variables[index].MissingRows;
        foreach (int place in ColumnsOf(index))
        {
            double[] column = _columns[place];
            for (int gap = 0; gap < missing.Length; gap++)
            {
                column[missing[gap]] = _areEmpty[index][gap] ? 0 : column[_donors[index][gap]];
            }

            _products.Forget(place);
        }

        if (_plan.RulesAfter(index).Any())
        {
            int[] sources = [.. Enumerable.Range(0, _given.RowCount)];
            foreach ((int row, int donor) in DrawsOf(index))
            {
                sources[row] = donor;
            }

            _current = _current.With(_given.GetColumn(_plan.Columns[index].Name).Take(sources));
        }
    }

    private void Apply(IEnumerable<int> rules)
    {
        foreach (int number in rules)
        {
            BoundRule rule = _plan.Rules[number];
            int place = _starts[_plan.VariableOfRule(number)];
            double[] values = rule.Derives ? Derive(rule) : MarkEmpty(rule);
            values.CopyTo(_columns[place], 0);
            _products.Forget(place);
        }
    }

    private double[] Derive(BoundRule rule)
    {
        NumericColumn derived = rule.Derive(_given, _current);
        _current = _current.With(derived);
        return ChainVariable.Standardized(derived.Values) ?? new double[derived.Length];
    }

    private double[] MarkEmpty(BoundRule rule)
    {
        int index = _plan.IndexOf(rule.Column, role: "");
        int[] gaps = _variables[index].MissingRows;
        _areEmpty[index] = rule.AreEmpty(_current, gaps);
        CopyFromDonors(index);

        double[] marks = new double[_given.RowCount];
        for (int gap = 0; gap < gaps.Length; gap++)
        {
            marks[gaps[gap]] = _areEmpty[index][gap] ? 1 : 0;
        }

        return marks;
    }
}
