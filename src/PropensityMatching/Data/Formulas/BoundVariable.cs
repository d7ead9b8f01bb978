namespace PropensityMatching;

/// <summary>A formula's variable with its values in one data set: either numbers or levels.</summary>
internal sealed class BoundVariable
{
    public const int MostLevels = 1000;

    private const string MissingLevel = "(missing)";
    private const int LevelsAlwaysAllowed = 20;

    private readonly FormulaVariable _variable;
    private readonly StudyData _data;
    private readonly CategoricalColumn? _categories;
    private double[]? _numbers;

    public BoundVariable(FormulaVariable variable, StudyData data)
    {
        _variable = variable;
        _data = data;
        if (variable.IsCategorical(data))
        {
            _categories = data.GetCategories(variable.Columns[0]);
            RefuseUnfitCategories(_categories);
            Levels = _categories.HasMissing ? [.. _categories.Levels, MissingLevel] : _categories.Levels;
        }
    }

    public string Label => _variable.Label;

    /// <summary>The levels of a factor, or null for numbers.</summary>
    public string[]? Levels { get; }

    /// <summary>Whether its full coding sums to one. As in R, a comparison counts as a factor of two levels.</summary>
    public bool ActsAsFactor => Levels is not null || _variable.Computation is { IsLogical: true };

    /// <summary>Whether its one column is an array of the data, which takes no more memory.</summary>
    public bool IsPlainNumber => Levels is null && _variable.Computation is null;

    /// <summary>Its columns, each made on demand: for all levels, or for all but the reference.</summary>
    public (string Name, Func<double[]> Values)[] Coding(bool allLevels)
    {
        if (Levels is not null)
        {
            // A lone level is kept, so that the model can warn of a constant column.
            return [.. Levels.Select((level, code) => (Label + level, (Func<double[]>)(() => Indicator(code))))
                .Skip(allLevels || Levels.Length == 1 ? 0 : 1)];
        }

        return allLevels && ActsAsFactor
            ? [(Label + "FALSE", () => Array.ConvertAll(Numbers(), value => 1 - value)), (Label + "TRUE", Numbers)]
            : [(Label, Numbers)];
    }

    public double[] Indicator(int level)
    {
        int code = level < _categories!.Levels.Length ? level : -1;
        return Array.ConvertAll(_categories.Codes, cell => cell == code ? 1.0 : 0.0);
    }

    private double[] Numbers() => _numbers ??= _variable.Computation is { } computation ? Compute(computation) : Read();

    private double[] Read()
    {
        Column column = _data.GetColumn(_variable.Columns[0]);
        double[] values = _data.GetNumbers(column.Name, "covariate");
        return column.HasMissing
            ? throw _data.Fault(
                column.Name, _data.RowsWhere(column.IsMissing), "is missing", "Fill in these cells or drop their rows.")
            : values;
    }

    private double[] Compute(FormulaExpression computation)
    {
        Func<int, double> valueAt = computation.Bind(_data);
        double[] values = Arrays.Uninitialized<double>(_data.RowCount);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = valueAt(row);
        }

        DesignBuilder.RequireFinite(_data, Label, values, _variable.Columns is [string only] ? only : null);
        return values;
    }

    private void RefuseUnfitCategories(CategoricalColumn column)
    {
        string asFactor = $"If the values are categories, write factor({FormulaScanner.Spell(_variable.Columns[0])}).";
        if (!_variable.IsFactor && column.Doubt is { } doubt)
        {
            throw _data.Fault(column, doubt, asFactor);
        }

        const string Remedy = "An id column cannot be a covariate: remove it from the formula, or merge its levels.";
        int levels = column.Levels.Length;
        if (levels > MostLevels)
        {
            throw _data.Fault(column.Name, [], $"has {levels} levels, and the limit is {MostLevels}", Remedy);
        }

        if (!_variable.IsFactor && levels > Math.Max(LevelsAlwaysAllowed, column.Length / 2))
        {
            throw _data.Fault(column.Name, [], $"has {levels} levels in {column.Length} rows", $"{Remedy} {asFactor}");
        }
    }
}
