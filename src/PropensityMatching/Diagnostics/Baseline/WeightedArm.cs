namespace PropensityMatching;

/// <summary>The rows of one arm that have weight, before or after adjustment, and their weighted summaries.</summary>
/// <param name="rows">The rows' places in the data.</param>
/// <param name="weights">A weight for each row of the data.</param>
internal sealed class WeightedArm(int[] rows, double[] weights)
{
    // Sums of weights that differ by less than this share are taken as equal.
    private const double Rounding = 1e-12;

    public int[] Rows => rows;

    public double Total { get; } = rows.Sum(row => weights[row]);

    public double EffectiveSize => Total * Total / SumOfSquares;

    public bool HasUnitWeights => Array.TrueForAll(rows, row => weights[row] == 1);

    private double SumOfSquares => rows.Sum(row => weights[row] * weights[row]);

    /// <summary>Turns a weighted mean square into a variance: n / (n − 1) for equal weights.</summary>
    private double VarianceFactor => EffectiveSize / (EffectiveSize - 1);

    public WeightedArm WithValueIn(Column column) =>
        column.HasMissing ? new(Array.FindAll(rows, row => !column.IsMissing(row)), weights) : this;

    public BaselineCell Moments(double[] values)
    {
        // Deviations from one of the values keep the mean of a constant exact.
        double origin = rows.Length > 0 ? values[rows[0]] : double.NaN;
        double mean = origin + (rows.Sum(row => weights[row] * (values[row] - origin)) / Total);
        double meanSquare = rows.Sum(row => weights[row] * Math.Pow(values[row] - mean, 2)) / Total;
        return new BaselineCell
        {
            Count = Total,
            RowCount = rows.Length,
            Mean = mean,
            StandardDeviation = Math.Sqrt(meanSquare * VarianceFactor),
        };
    }

    public BaselineCell MomentsAndQuartiles(double[] values)
    {
        int[] ascending = [.. rows.OrderBy(row => values[row])];
        return Moments(values) with
        {
            LowerQuartile = Quantile(values, ascending, 0.25),
            Median = Quantile(values, ascending, 0.5),
            UpperQuartile = Quantile(values, ascending, 0.75),
        };
    }

    public BaselineCell[] Shares(CategoricalColumn column, string[] levels)
    {
        Dictionary<string, double> totals = levels.Union(column.Levels).ToDictionary(level => level, _ => 0.0);
        Dictionary<string, int> counts = totals.Keys.ToDictionary(level => level, _ => 0);
        foreach (int row in rows)
        {
            string level = column.Text(row) ?? BaselineVariable.MissingLevel;
            totals[level] += weights[row];
            counts[level]++;
        }

        double varianceFactor = VarianceFactor;
        return Array.ConvertAll(levels, level =>
        {
            double share = totals[level] / Total;
            return new BaselineCell
            {
                Count = totals[level],
                RowCount = counts[level],
                Mean = share,
                StandardDeviation = Math.Sqrt(share * (1 - share) * varianceFactor),
            };
        });
    }

    /// <summary>Inverts the weighted distribution function, and takes the middle of a flat step (R's type 2).</summary>
    private double Quantile(double[] values, int[] ascending, double probability)
    {
        double below = 0;
        for (int position = 0; position < ascending.Length; position++)
        {
            below += weights[ascending[position]] / Total;
            if (below >= probability - Rounding)
            {
                bool isOnStep = below <= probability + Rounding;
                return (values[ascending[position]] + values[ascending[isOnStep ? position + 1 : position]]) / 2;
            }
        }

        return double.NaN;
    }
}
