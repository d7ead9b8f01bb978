using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Greedy matching without replacement on one score: recipients take turns at the free donors.</summary>
internal static class GreedyPairing
{
    private const int TurnsBetweenChecks = 1 << 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matches Match(
        SortedArm recipients, FreeDonors free, int ratio, GreedyOrder order, int seed, CancellationToken cancellation)
    {
        var tieDraws = new RandomStream(seed, RandomStream.PairTies);
        var orderDraws = new RandomStream(seed, RandomStream.PairOrder);
        int[] recipientUnits = recipients.ShuffleTies(ref tieDraws);
        int[] donorUnits = free.Arm.ShuffleTies(ref tieDraws);
        double[] scores = recipients.Scores;
        int[] groupsAbove = Arrays.Uninitialized<int>(scores.Length);
        int[] turns = Arrays.Uninitialized<int>(scores.Length);
        var pairs = new Pair[Math.Min(donorUnits.Length, (long)scores.Length * ratio)];
        int pairCount = 0;
        for (int stratum = 0; stratum < recipients.StratumCount; stratum++)
        {
            Run run = recipients.Stratum(stratum);
            free.Open(stratum, scores.AsSpan(run.Start, run.Length), groupsAbove.AsSpan(run.Start, run.Length));
            Arrange(turns.AsSpan(0, run.Length), run, order, ref orderDraws);

            // A recipient that finds no donor never will, so it sits out the later rounds.
            for (int round = 0, active = run.Length; round < ratio && active > 0; round++)
            {
                int served = 0;
                for (int turn = 0; turn < active; turn++)
                {
                    if (turn % TurnsBetweenChecks == 0)
                    {
                        cancellation.ThrowIfCancellationRequested();
                    }

                    int recipient = turns[turn];
                    int donor = free.TakeNearest(scores[recipient], groupsAbove[recipient], ref tieDraws);
                    if (donor >= 0)
                    {
                        pairs[pairCount++] = new Pair(recipient, donorUnits[donor]);
                        turns[served++] = recipient;
                    }
                }

                active = served;
            }
        }

        return Collect(pairs.AsSpan(0, pairCount), recipientUnits, recipientUnits.Length + donorUnits.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matches Collect(ReadOnlySpan<Pair> pairs, int[] recipientUnits, int unitCount)
    {
        var sets = new Run[recipientUnits.Length];
        foreach (Pair pair in pairs)
        {
            sets[pair.Recipient] = new Run(0, sets[pair.Recipient].End + 1);
        }

        int total = 0;
        foreach (ref Run set in sets.AsSpan())
        {
            (set, total) = (new Run(total, total), total + set.Length);
        }

        int[] donorUnits = new int[pairs.Length];
        foreach (Pair pair in pairs)
        {
            ref Run set = ref sets[pair.Recipient];
            donorUnits[set.End] = pair.DonorUnit;
            set = new Run(set.Start, set.End + 1);
        }

        return new Matches(unitCount, recipientUnits, donorUnits, sets);
    }

    private readonly record struct Pair(int Recipient, int DonorUnit);
}
