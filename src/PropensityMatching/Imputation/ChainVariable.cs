namespace PropensityMatching;

/// <summary>
/// One variable of the chained equations, coded for regression: a standardized number, or an indicator of each level
/// but the commonest. A constant has no column. Rows with a gap hold zeros, which each chain fills in its own copy.
/// </summary>
internal sealed class ChainVariable
{
    private ChainVariable(string label, double[][] columns, bool[] isMissing)
    {
        Label = label;
        Columns = columns;
        ObservedRows = [.. Enumerable.Range(0, isMissing.Length).Where(row => !isMissing[row])];
        MissingRows = [.. Enumerable.Range(0, isMissing.Length).Where(row => isMissing[row])];
        IsObserved = Array.ConvertAll(isMissing, missing => missing ? 0.0 : 1.0);
    }

    /// <summary>The variable as errors call it, quotes included.</summary>
    public string Label { get; }

    public double[][] Columns { get; }

    public int[] ObservedRows { get; }

    public int[] MissingRows { get; }

    /// <summary>1 or 0 for each row: the weights of the variable's own model.</summary>
    public double[] IsObserved { get; }

    /// <summary>A row of each level: those of <see cref="Columns"/>, then the commonest. Null for numbers.</summary>
    public int[]? RowOfLevel { get; private init; }

    /// <summary>Numbers, with NaN for missing.</summary>
    public static ChainVariable OfNumbers(string label, double[] values)
    {
        (double centre, double scale) = Standardization.Of(Array.FindAll(values, double.IsFinite));
        double[] standardized = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : (value - centre) * scale);
        return new ChainVariable(label, scale == 0 ? [] : [standardized], Array.ConvertAll(values, double.IsNaN));
    }

    /// <summary>Levels, with −1 for missing.</summary>
    public static ChainVariable OfLevels(string label, int[] codes)
    {
        int[] rarestFirst =
        [
            .. codes.Where(code => code >= 0)
                .GroupBy(code => code)
                .OrderBy(level => level.Count())
                .Select(level => level.Key),
        ];
        double[][] indicators =
            [.. rarestFirst[..^1].Select(level => Array.ConvertAll(codes, code => code == level ? 1.0 : 0.0))];
        return new ChainVariable(label, indicators, Array.ConvertAll(codes, code => code < 0))
        {
            RowOfLevel = Array.ConvertAll(rarestFirst, level => Array.IndexOf(codes, level)),
        };
    }
}
