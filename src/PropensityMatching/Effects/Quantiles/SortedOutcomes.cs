using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>One arm's distinct outcomes in ascending order, sorted once for all replicates.</summary>
internal sealed class SortedOutcomes
{
    private readonly int[] _rows;
    private readonly int[] _ranks;

    [MethodImpl(Lanes.Hot)]
    public SortedOutcomes(double[] outcomes, int[] order, Cohort cohort, int arm)
    {
        (_rows, _ranks) = (new int[cohort.ArmCounts[arm]], new int[cohort.ArmCounts[arm]]);
        var values = new List<double>();
        int position = 0;
        foreach (int row in order)
        {
            if (cohort.ArmOf(row) == arm)
            {
                if (values.Count == 0 || outcomes[row] > values[^1])
                {
                    values.Add(outcomes[row]);
                }

                (_rows[position], _ranks[position]) = (row, values.Count);
                position++;
            }
        }

        (Values, Lowest, Highest) = ([.. values], outcomes[order[0]], outcomes[order[^1]]);
    }

    public double[] Values { get; }

    /// <summary>The least outcome of either arm.</summary>
    public double Lowest { get; }

    /// <summary>The greatest outcome of either arm.</summary>
    public double Highest { get; }

    /// <summary>Writes, for each k, the weight of the rows with the k least values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Accumulate(double[] weights, double[] cumulative)
    {
        double sum = 0;
        for (int position = 0; position < _rows.Length; position++)
        {
            cumulative[_ranks[position]] = sum += weights[_rows[position]];
        }
    }

    public int CountUpTo(double value) =>
        Array.BinarySearch(Values, value) is int index && index >= 0 ? index + 1 : ~index;

    /// <summary>The least value at which the cumulative weight reaches a level; NaN if it never does.</summary>
    public double Reaching(double level, double[] cumulative)
    {
        // The slack keeps a level that is met exactly from turning on rounding.
        (int low, int high, double needed) = (1, cumulative.Length, level * (1 - 1e-12));
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = cumulative[middle] >= needed ? (low, middle) : (middle + 1, high);
        }

        return low < cumulative.Length ? Values[low - 1] : double.NaN;
    }
}
