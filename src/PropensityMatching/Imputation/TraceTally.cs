namespace PropensityMatching;

/// <summary>Adds up one column's imputed values after each pass, over all the groups of a data set.</summary>
internal sealed class TraceTally(ImputedColumn column, int passes)
{
    private readonly double[] _counts = new double[passes];
    private readonly double[][] _sums = Vectors.Zeros(column.Levels?.Levels.Length ?? 1, passes);

    /// <summary>The one trace of numbers or of two levels, or one for each of more levels.</summary>
    public IEnumerable<ChainTrace> Traces => _sums
        .Select((sums, level) => new ChainTrace(
            column.Name, column.Levels?.Levels[level], [.. sums.Zip(_counts, (sum, count) => sum / count)]))
        .Skip(_sums.Length == 2 ? 1 : 0);

    /// <summary>Counts the value of one row of the data.</summary>
    public void Add(int pass, int donor)
    {
        _counts[pass]++;
        if (column.Levels is CategoricalColumn levels)
        {
            _sums[levels.Codes[donor]][pass]++;
        }
        else
        {
            _sums[0][pass] += ((NumericColumn)column.Source).Values[donor];
        }
    }
}
