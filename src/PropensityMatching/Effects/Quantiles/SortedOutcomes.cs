using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>One arm's distinct outcomes in ascending order, sorted once for all replicates.</summary>
internal sealed class SortedOutcomes
{
    // The arm's rows in the order of their outcomes, and for each the number of distinct values up to its own.
    private readonly int[] _rows;
    private readonly int[] _ranks;

    [MethodImpl(Lanes.Hot)]
    public SortedOutcomes(double[] outcomes, int[] order, Cohort cohort, int arm)
    {
        _rows = new int[cohort.ArmCounts[arm]];
        _ranks = new int[cohort.ArmCounts[arm]];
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

                _rows[position] = row;
                _ranks[position] = values.Count;
                position++;
            }
        }

        Values = [.. values];
        Lowest = outcomes[order[0]];
        Highest = outcomes[order[^1]];
    }

    public double[] Values { get; }

    /// <summary>The least outcome of either arm.</summary>
    public double Lowest { get; }

    /// <summary>The greatest outcome of either arm.</summary>
    public double Highest { get; }

    /// <summary>The number of the arm's rows that have exactly this outcome.</summary>
    public int CountOf(double outcome)
    {
        int position = Array.BinarySearch(Values, outcome);
        return position < 0 ? 0 : _ranks.AsSpan().Count(position + 1);
    }

    /// <summary>Writes, for each k, the weight of the rows with the k least values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Accumulate(double[] weights, double[] cumulative)
    {
        double sum = 0;
        for (int position = 0; position < _rows.Length; position++)
        {
            sum += weights[_rows[position]];
            cumulative[_ranks[position]] = sum;
        }
    }

    /// <summary>The number of distinct values at or below a value.</summary>
    public int CountUpTo(double value)
    {
        int index = Array.BinarySearch(Values, value);
        return index >= 0 ? index + 1 : ~index;
    }

    /// <summary>The rows whose outcome is exactly this value.</summary>
    public ArraySegment<int> RowsAt(double value)
    {
        int rank = Array.BinarySearch(Values, value) + 1;
        return rank <= 0 ? [] : new(_rows, _ranks.AsSpan().IndexOf(rank), _ranks.AsSpan().Count(rank));
    }

    /// <summary>The least value at which the cumulative weight reaches a level; NaN if it never does.</summary>
    public double Reaching(double level, double[] cumulative)
    {
        // The slack keeps a level that is met exactly from turning on rounding.
        double needed = level * (1 - 1e-12);
        int low = 1;
        int high = cumulative.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (cumulative[middle] >= needed)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low < cumulative.Length ? Values[low - 1] : double.NaN;
    }
}
