using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Nearest neighbours on one score, in linear time from arms that are already sorted.</summary>
internal static class LineNeighbors
{
    public static Matches Match(SortedArm recipients, SortedArm donors, int count, double caliper, TieRule ties)
    {
        Run[] sets = Arrays.Uninitialized<Run>(recipients.Units.Length);
        for (int stratum = 0; stratum < recipients.StratumCount; stratum++)
        {
            Run run = recipients.Stratum(stratum);
            Span<Run> stratumSets = sets.AsSpan(run.Start, run.Length);
            Run pool = donors.Stratum(stratum);
            if (pool.Length == 0)
            {
                stratumSets.Clear();
                continue;
            }

            ReadOnlySpan<double> scores = recipients.Scores.AsSpan(run.Start, run.Length);
            Sweep(scores, donors.Scores, pool, Math.Min(count, pool.Length), caliper, ties, stratumSets);
        }

        return new Matches(sets.Length + donors.Units.Length, recipients.Units, donors.Units, sets);
    }

    /// <summary>Writes, at each unit of the arm, a nearest other unit of its stratum, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindWithinArm(SortedArm arm, int[] nearest, ref RandomStream random)
    {
        int[] units = arm.ShuffleTies(ref random);
        double[] scores = arm.Scores;
        for (int stratum = 0; stratum < arm.StratumCount; stratum++)
        {
            (int start, int end) = arm.Stratum(stratum);
            for (int position = start; position < end; position++)
            {
                Run ties = arm.TiesFrom(position, end);
                if (ties.Length > 1)
                {
                    for (; position < ties.End - 1; position++)
                    {
                        nearest[units[position]] = units[position + 1];
                    }

                    nearest[units[position]] = units[ties.Start];
                }
                else if (end - start == 1)
                {
                    nearest[units[position]] = -1;
                }
                else
                {
                    bool below = position == end - 1 || (position > start
                        && scores[position] - scores[position - 1] <= scores[position + 1] - scores[position]);
                    nearest[units[position]] = units[position + 1 - (2 * (below ? 1 : 0))];
                }
            }
        }
    }

    /// <summary>
    /// Takes one stratum: ascending recipient scores, and the pool of at least <paramref name="count"/> ascending
    /// donor scores. The nearest donors are a window of the pool that only moves up as the recipient does. Its farther
    /// end sets the reach, and the donors within reach are again a run, whose ends move with the window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(
        ReadOnlySpan<double> recipients, double[] donors, Run pool, int count, double caliper, TieRule ties,
        Span<Run> sets)
    {
        (int poolStart, int poolEnd) = pool;
        int window = poolStart;
        int start = poolStart;
        int end = poolStart;
        for (int recipient = 0; recipient < recipients.Length; recipient++)
        {
            double score = recipients[recipient];
            while (window + count < poolEnd && donors[window + count] - score <= score - donors[window])
            {
                window++;
            }

            double farthest = Lanes.Max(score - donors[window], donors[window + count - 1] - score);
            double reach = ties.Reach(farthest, Math.Abs(score));
            if (reach <= caliper
                && (window == poolStart || score - donors[window - 1] > reach)
                && (window + count == poolEnd || donors[window + count] - score > reach))
            {
                (start, end) = (window, window + count);
            }
            else
            {
                // Moving on from the last recipient's run, not out from the window, crosses a tied group only once.
                reach = Math.Min(reach, caliper);
                while (start < poolEnd && score - donors[start] > reach)
                {
                    start++;
                }

                while (start > poolStart && score - donors[start - 1] <= reach)
                {
                    start--;
                }

                while (end < poolEnd && donors[end] - score <= reach)
                {
                    end++;
                }

                while (end > poolStart && donors[end - 1] - score > reach)
                {
                    end--;
                }
            }

            sets[recipient] = new Run(start, end);
        }
    }
}
