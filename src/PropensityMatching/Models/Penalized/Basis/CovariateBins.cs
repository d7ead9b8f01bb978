namespace PropensityMatching;

/// <summary>One covariate cut at its quantiles. Bin b holds the values above knot b − 1, up to knot b.</summary>
internal sealed class CovariateBins
{
    /// <summary>The fewest rows on either side of a knot.</summary>
    public const int FewestRows = 10;

    /// <summary>About how many bins there are. A covariate with fewer values has a bin for each.</summary>
    private const int MostBins = 32;

    public CovariateBins(Predictor column, int rowCount)
    {
        List<(double Value, int Count)> distinct = Tally(column, rowCount);
        double fullBin = distinct.Count <= MostBins ? 1 : (double)rowCount / MostBins;
        List<double> knots = [];
        List<double> means = [];
        List<int> counts = [];
        int inBin = 0;
        int seen = 0;
        double total = 0;
        foreach ((double value, int count) in distinct)
        {
            inBin += count;
            seen += count;
            total += value * count;
            Median = seen - count <= rowCount / 2 ? value : Median;

            // Bins narrow toward the ends, where a skewed covariate has most of its range.
            int rowsToEnd = Math.Min(seen - inBin, rowCount - seen);
            if (inBin >= Math.Min(fullBin, Math.Max(FewestRows, rowsToEnd)) || seen == rowCount)
            {
                knots.Add(value);
                means.Add(total / inBin);
                counts.Add(inBin);
                inBin = 0;
                total = 0;
            }
        }

        Knots = [.. knots];
        Means = [.. means];
        Usual = column.Rows is not null && column.Count < rowCount ? BinOf(0) : counts.IndexOf(counts.Max());
        IsTwoValued = distinct.Count <= 2;
    }

    /// <summary>The largest value of each bin.</summary>
    public double[] Knots { get; }

    /// <summary>The mean value of each bin.</summary>
    public double[] Means { get; }

    public double Median { get; }

    /// <summary>The fullest bin, or that of a sparse column's zeros.</summary>
    public int Usual { get; }

    public bool IsTwoValued { get; }

    public int BinOf(double value)
    {
        int found = Array.BinarySearch(Knots, value);
        return found >= 0 ? found : ~found;
    }

    /// <summary>The distinct values, ascending, with the number of rows that have each.</summary>
    private static List<(double Value, int Count)> Tally(Predictor column, int rowCount)
    {
        double[] sorted = column.Values is null ? Vectors.Filled(column.Count, 1) : [.. column.Values];
        Array.Sort(sorted);
        List<(double Value, int Count)> distinct = [];
        int start = 0;
        for (int next = 1; next <= sorted.Length; next++)
        {
            if (next == sorted.Length || sorted[next] != sorted[start])
            {
                distinct.Add((sorted[start], next - start));
                start = next;
            }
        }

        if (sorted.Length < rowCount)
        {
            int zeros = rowCount - sorted.Length + distinct.Find(entry => entry.Value == 0).Count;
            distinct.RemoveAll(entry => entry.Value == 0);
            distinct.Insert(distinct.Count(entry => entry.Value < 0), (0, zeros));
        }

        return distinct;
    }
}
