using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One arm's units and their scores, in ascending order of score within each stratum. A position is an index into
/// both arrays.
/// </summary>
internal sealed class SortedArm
{
    private readonly Arm _arm;

    /// <summary>Sorts the arm's units in place, and so takes the arm over.</summary>
    [MethodImpl(Lanes.Hot)]
    public SortedArm(double[] scores, Arm arm)
    {
        _arm = arm;
        Units = arm.Units;
        Scores = Arrays.Uninitialized<double>(Units.Length);
        for (int stratum = 0; stratum < arm.StratumCount; stratum++)
        {
            Run run = arm.Stratum(stratum);
            if (run.Length > 0)
            {
                Span<double> sorted = run.Of(Scores);
                Sorting.Sort(scores, run.Of(Units), sorted);
                LargestMagnitude = Math.Max(LargestMagnitude, Math.Max(-sorted[0], sorted[^1]));
                DistinctCount += CountDistinct(sorted);
            }
        }
    }

    private SortedArm(SortedArm source, int[] units)
    {
        _arm = source._arm;
        Units = units;
        Scores = source.Scores;
        LargestMagnitude = source.LargestMagnitude;
        DistinctCount = source.DistinctCount;
    }

    public int[] Units { get; }

    public double[] Scores { get; }

    public double LargestMagnitude { get; }

    /// <summary>The number of distinct scores, summed over the strata.</summary>
    public int DistinctCount { get; }

    public int StratumCount => _arm.StratumCount;

    public int LargestStratum => Enumerable.Range(0, StratumCount).Max(stratum => Stratum(stratum).Length);

    [MethodImpl(Lanes.Inline)]
    public Run Stratum(int stratum) => _arm.Stratum(stratum);

    /// <summary>The positions from <paramref name="start"/> that share its score, short of the limit.</summary>
    [MethodImpl(Lanes.Inline)]
    public Run TiesFrom(int start, int limit, TieRule ties)
    {
        double[] scores = Scores;
        int end = start + 1;
        while (end < limit && !ties.IsBelow(scores[end - 1], scores[end]))
        {
            end++;
        }

        return new Run(start, end);
    }

    /// <summary>
    /// A copy with equal scores in random order. Files are often sorted by outcome, so any choice among equals that
    /// followed the rows would be biased. The shuffle starts from the given order, or else from that of the units.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public SortedArm ShuffleTies(TieRule ties, UnitOrder? order, ref RandomStream random)
    {
        int[] units = [.. Units];
        double[]? keys = null;
        for (int stratum = 0; stratum < StratumCount; stratum++)
        {
            (int start, int end) = Stratum(stratum);
            while (start < end)
            {
                Run equal = TiesFrom(start, end, ties);
                if (equal.Length > 1)
                {
                    if (order is null)
                    {
                        equal.Of(units).Sort();
                    }
                    else
                    {
                        keys ??= Arrays.Uninitialized<double>(units.Length);
                        order.Sort(equal.Of(units), equal.Of(keys));
                    }

                    random.Shuffle(equal.Of(units));
                }

                start = equal.End;
            }
        }

        return new SortedArm(this, units);
    }

    [MethodImpl(Lanes.Hot)]
    private static int CountDistinct(ReadOnlySpan<double> sorted)
    {
        int count = 1;
        for (int position = 1; position < sorted.Length; position++)
        {
            count += sorted[position] > sorted[position - 1] ? 1 : 0;
        }

        return count;
    }
}
