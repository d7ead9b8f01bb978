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
        MissingRows = [.. Enumerable.Range(0, isMissing.Length).Where(row => isMissing[row])];
        ObservedRows =
            MissingRows is [] ? [] : [.. Enumerable.Range(0, isMissing.Length).Where(row => !isMissing[row])];
    }

    /// <summary>The variable as errors call it, quotes included.</summary>
    public string Label { get; }

    public double[][] Columns { get; }

    /// <summary>The rows to fit its own model on; none if it has no gap, and so no model.</summary>
    public int[] ObservedRows { get; }

    public int[] MissingRows { get; }

    /// <summary>A row of each level: those of <see cref="Columns"/>, then the commonest. Null for numbers.</summary>
    public int[]? RowOfLevel { get; private init; }

    /// <summary>A column that each chain computes for itself.</summary>
    public static ChainVariable OfRule(string label, int rowCount) => new(label, [new double[rowCount]], []);

    /// <summary>1 for each observed row and 0 for each other: the weights of the variable's own model.</summary>
    public double[] ObservedWeights()
    {
        double[] weights = new double[ObservedRows.Length + MissingRows.Length];
        Array.ForEach(ObservedRows, row => weights[row] = 1);
        return weights;
    }

    /// <summary>Numbers, with NaN for missing.</summary>
    public static ChainVariable OfNumbers(string label, double[] values) =>
        new(label, Standardized(values) is double[] column ? [column] : [], Array.ConvertAll(values, double.IsNaN));

    /// <summary>The values standardized, with zeros in the gaps; null if they do not vary.</summary>
    public static double[]? Standardized(double[] values)
    {
        double[] observed = Array.FindAll(values, double.IsFinite);
        (double centre, double scale) = observed is [] ? default : Standardization.Of(observed);
        return scale == 0
            ? null
            : Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : (value - centre) * scale);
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
