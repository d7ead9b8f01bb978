using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The Kolmogorov–Smirnov distance between the arms. Give each row its share of its arm's weight, negative for a
/// control: the gap between the distribution functions at x is then the sum of the shares of the rows up to x.
/// </summary>
internal sealed class DistributionGap
{
    private readonly double[] _shares;
    private readonly bool[] _isTreated;

    public DistributionGap(double[] weights, ArmMoments[] arms, Cohort cohort)
    {
        _isTreated = cohort.IsTreated;
        _shares = ArmMoments.SignedShares(weights, arms, cohort);
    }

    /// <summary>
    /// For a dense column. The gap at the ends of the buckets is a floor, and within a bucket it can move no further
    /// than by one arm's shares. So only the buckets where it could pass that floor need sorting.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Largest(BucketedValues column)
    {
        double[] totals = TotalsByArm(column);
        double[] starts = new double[column.Count + 1];
        double floor = 0;
        for (int bucket = 0; bucket < column.Count; bucket++)
        {
            starts[bucket + 1] = starts[bucket] + totals[2 * bucket] + totals[(2 * bucket) + 1];
            floor = Math.Max(floor, Math.Abs(starts[bucket + 1]));
        }

        bool[] mayPass = new bool[column.Count];
        for (int bucket = 0; bucket < column.Count; bucket++)
        {
            double lowest = starts[bucket] + totals[2 * bucket];
            double highest = starts[bucket] + totals[(2 * bucket) + 1];
            mayPass[bucket] = lowest < -floor || highest > floor;
        }

        int[] rows = RowsIn(column, mayPass);
        Sorting.Sort(column.Values, rows, Arrays.Uninitialized<double>(rows.Length));
        double largest = floor;
        double gap = 0;
        for (int place = 0; place < rows.Length - 1; place++)
        {
            int bucket = column.BucketOfRow[rows[place]];
            bool isFirst = place == 0 || column.BucketOfRow[rows[place - 1]] != bucket;
            gap = (isFirst ? starts[bucket] : gap) + _shares[rows[place]];
            if (column.Values[rows[place + 1]] > column.Values[rows[place]])
            {
                largest = Math.Max(largest, Math.Abs(gap));
            }
        }

        return largest;
    }

    public double Largest(SparseColumn column)
    {
        double[] shares = Array.ConvertAll(column.Rows, row => _shares[row]);
        double total = Vectors.Sum(shares);
        if (column.Values is null)
        {
            return Math.Abs(total);
        }

        // All shares sum to zero, so the rows at zero count as one row with minus the others' total.
        double[] values = [.. column.Values, 0];
        return Largest(values, Sorting.Order(values), [.. shares, -total]);
    }

    [MethodImpl(Lanes.Hot)]
    private static int[] RowsIn(BucketedValues column, bool[] isChosen)
    {
        ushort[] bucketOfRow = column.BucketOfRow;
        List<int> rows = [];
        for (int row = 0; row < bucketOfRow.Length; row++)
        {
            if (isChosen[bucketOfRow[row]])
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    // For each bucket in turn, the total share of its controls and that of its treated rows.
    [MethodImpl(Lanes.Hot)]
    private double[] TotalsByArm(BucketedValues column)
    {
        ushort[] bucketOfRow = column.BucketOfRow;
        double[] shares = _shares;
        bool[] isTreated = _isTreated;
        double[] totals = new double[2 * column.Count];
        for (int row = 0; row < shares.Length; row++)
        {
            totals[(2 * bucketOfRow[row]) + (isTreated[row] ? 1 : 0)] += shares[row];
        }

        return totals;
    }

    [MethodImpl(Lanes.Hot)]
    private static double Largest(double[] values, int[] order, double[] shares)
    {
        double gap = 0;
        double largest = 0;
        for (int position = 0; position < order.Length - 1; position++)
        {
            gap += shares[order[position]];
            if (values[order[position + 1]] > values[order[position]])
            {
                largest = Math.Max(largest, Math.Abs(gap));
            }
        }

        return largest;
    }
}
