using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>One arm's units and their scores, in ascending order of score within each stratum.</summary>
internal sealed class SortedArm
{
    private readonly Arm _arm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SortedArm(double[] scores, Arm arm)
    {
        _arm = arm;
        int[] units = arm.Units;
        double[] sorted = Arrays.Uninitialized<double>(units.Length);
        for (int stratum = 0; stratum < arm.StratumCount; stratum++)
        {
            Run run = arm.Stratum(stratum);
            if (run.Length > 0)
            {
                Sorting.Sort(scores, units.AsSpan(run.Start, run.Length), sorted.AsSpan(run.Start, run.Length));
                LargestMagnitude = Math.Max(LargestMagnitude, Math.Max(-sorted[run.Start], sorted[run.End - 1]));
            }
        }

        Scores = sorted;
    }

    public int[] Units => _arm.Units;

    public double[] Scores { get; }

    public double LargestMagnitude { get; }

    public int StratumCount => _arm.StratumCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Run Stratum(int stratum) => _arm.Stratum(stratum);

    /// <summary>The positions from <paramref name="start"/> that share its score, short of the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Run TiesFrom(int start, int limit)
    {
        double[] scores = Scores;
        int end = start + 1;
        while (end < limit && scores[end] == scores[start])
        {
            end++;
        }

        return new Run(start, end);
    }

    /// <summary>
    /// A copy of <see cref="Units"/> with equal scores in random order. Files are often sorted by outcome, so any
    /// choice among equals that followed the rows would be biased.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] ShuffleTies(ref RandomStream random)
    {
        int[] units = [.. Units];
        for (int stratum = 0; stratum < StratumCount; stratum++)
        {
            (int start, int end) = Stratum(stratum);
            while (start < end)
            {
                Run ties = TiesFrom(start, end);
                if (ties.Length > 1)
                {
                    random.Shuffle(units.AsSpan(ties.Start, ties.Length));
                }

                start = ties.End;
            }
        }

        return units;
    }
}
