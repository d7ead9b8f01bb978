using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Greedy matching without replacement on one score: recipients take turns at the free donors.</summary>
internal static class GreedyPairing
{
    private const int TurnsBetweenChecks = 1 << 10;

    [MethodImpl(Lanes.Hot)]
    public static Matches Match(PairingProblem problem, IFreeDonors free, GreedyOrder order, RandomStream orderDraws)
    {
        RandomStream tieDraws = problem.TieDraws;
        var pairs = new PairList(problem);
        int[] allTurns = Arrays.Uninitialized<int>(problem.Recipients.Units.Length);
        for (int stratum = 0; stratum < problem.Recipients.StratumCount; stratum++)
        {
            Run recipients = problem.Recipients.Stratum(stratum);
            Span<int> turns = recipients.Of(allTurns);
            Arrange(turns, recipients, order, ref orderDraws);
            if (turns.IsEmpty || problem.Donors.Stratum(stratum).Length == 0)
            {
                continue;
            }

            free.Open(stratum);
            for (int round = 0; round < problem.Ratio && !turns.IsEmpty; round++)
            {
                turns = PlayRound(turns, free, pairs, ref tieDraws, problem.Cancellation);
                turns = problem.Quotas is null ? turns : WantingMore(turns, round + 1, problem);
            }
        }

        return pairs.ToMatches();
    }

    /// <summary>Returns those that found a donor. The others never will, so they sit out the later rounds.</summary>
    [MethodImpl(Lanes.Hot)]
    private static Span<int> PlayRound(
        Span<int> turns,
        IFreeDonors free,
        PairList pairs,
        scoped ref RandomStream tieDraws,
        CancellationToken cancellation)
    {
        int served = 0;
        for (int turn = 0; turn < turns.Length; turn++)
        {
            if (turn % TurnsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            int recipient = turns[turn];
            int donor = free.TakeNearest(recipient, ref tieDraws);
            if (donor >= 0)
            {
                pairs.Add(recipient, donor);
                turns[served++] = recipient;
            }
        }

        return turns[..served];
    }

    private static Span<int> WantingMore(Span<int> turns, int donors, PairingProblem problem)
    {
        int count = 0;
        foreach (int recipient in turns)
        {
            turns[count] = recipient;
            count += problem.QuotaOf(recipient) > donors ? 1 : 0;
        }

        return turns[..count];
    }

    [MethodImpl(Lanes.Hot)]
    private static void Arrange(Span<int> turns, Run positions, GreedyOrder order, ref RandomStream random)
    {
        for (int turn = 0; turn < turns.Length; turn++)
        {
            turns[turn] = order == GreedyOrder.HighestScoreFirst ? positions.End - 1 - turn : positions.Start + turn;
        }

        if (order == GreedyOrder.Random)
        {
            random.Shuffle(turns);
        }
    }
}
