using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The Kolmogorov–Smirnov distance between the arms. Give each row its share of its arm's weight, negative for a
/// control: the gap between the distribution functions at x is then the sum of the shares of the rows up to x.
/// </summary>
internal sealed class DistributionGap
{
    private readonly double[] _shares;

    public DistributionGap(double[] weights, ArmMoments[] arms, Cohort cohort)
    {
        double[] scales = [-1 / arms[Cohort.Control].Total, 1 / arms[Cohort.Treated].Total];
        _shares = [.. weights.Select((weight, row) => weight * scales[cohort.ArmOf(row)])];
    }

    /// <summary>For a dense column, with the order that sorts it.</summary>
    public double Largest(double[] values, int[] order) => Largest(values, order, _shares);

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
