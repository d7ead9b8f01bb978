using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Nearest neighbours on one score, in linear time from arms that are already sorted.</summary>
internal static class LineNeighbors
{
    public static Matches Match(
        SortedArm recipients, SortedArm donors, int count, double caliper, TieRule ties, Execution execution)
    {
        Run[] sets = Arrays.Uninitialized<Run>(recipients.Units.Length);
        void MatchBetween(int start, int end)
        {
            for (int stratum = 0; stratum < recipients.StratumCount; stratum++)
            {
                Run whole = recipients.Stratum(stratum);
                var run = new Run(Math.Clamp(whole.Start, start, end), Math.Clamp(whole.End, start, end));
                Run pool = donors.Stratum(stratum);
                if (pool.Length == 0)
                {
                    run.Of(sets).Clear();
                    continue;
                }

                ReadOnlySpan<double> scores = run.Of(recipients.Scores);
                Sweep(scores, donors.Scores, pool, Math.Min(count, pool.Length), caliper, ties, run.Of(sets));
            }
        }

        int middle = sets.Length / 2;
        execution.ForRows(sets.Length).Both(() => MatchBetween(0, middle), () => MatchBetween(middle, sets.Length));
        return new Matches(sets.Length + donors.Units.Length, recipients.Units, donors.Units, sets);
    }

    /// <summary>
    /// Takes one stratum: ascending recipient scores, and the pool of at least <paramref name="count"/> ascending
    /// donor scores. The nearest donors are a window of the pool that only moves up as the recipient does. Its farther
    /// end sets the reach, and the donors within reach are again a run, whose ends move with the window.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static void Sweep(
        ReadOnlySpan<double> recipients, double[] donors, Run pool, int count, double caliper, TieRule ties,
        Span<Run> sets)
    {
        (int poolStart, int poolEnd) = pool;
        int window = poolStart;
        var set = new Run(poolStart, poolStart);
        for (int recipient = 0; recipient < recipients.Length; recipient++)
        {
            double score = recipients[recipient];
            while (window + count < poolEnd && donors[window + count] - score <= score - donors[window])
            {
                window++;
            }

            double farthest = Lanes.Max(score - donors[window], donors[window + count - 1] - score);
            double reach = ties.Reach(farthest, Math.Abs(score));
            bool isWindow = reach <= caliper
                && (window == poolStart || score - donors[window - 1] > reach)
                && (window + count == poolEnd || donors[window + count] - score > reach);
            set = isWindow
                ? new Run(window, window + count)
                : Within(Math.Min(reach, caliper), score, donors, pool, last: set);
            sets[recipient] = set;
        }
    }

    /// <summary>
    /// The donors within reach of a score. Moving the ends of the last recipient's run, and not those of the window,
    /// crosses a tied group only once.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Run Within(double reach, double score, double[] donors, Run pool, Run last)
    {
        (int start, int end) = last;
        while (start < pool.End && score - donors[start] > reach)
        {
            start++;
        }

        while (start > pool.Start && score - donors[start - 1] <= reach)
        {
            start--;
        }

        while (end < pool.End && donors[end] - score <= reach)
        {
            end++;
        }

        while (end > pool.Start && donors[end - 1] - score > reach)
        {
            end--;
        }

        return new Run(start, end);
    }
}
