using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Optimal matching without replacement on one score: a line assignment in each stratum.</summary>
internal static class OptimalPairing
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matches Match(
        SortedArm recipients, SortedArm donors, int ratio, double caliper, int seed, CancellationToken cancellation)
    {
        var random = new RandomStream(seed, RandomStream.PairTies);
        int[] recipientUnits = recipients.ShuffleTies(ref random);
        int[] donorUnits = donors.ShuffleTies(ref random);

        (int mostCopies, int mostDonors) = LargestStratum(recipients, donors, ratio);
        var assignment = new LineAssignment(mostCopies, mostDonors, caliper);
        double[] copies = Arrays.Uninitialized<double>(mostCopies);
        bool[] copyChosen = new bool[mostCopies];
        bool[] donorChosen = new bool[mostDonors];
        var sets = new Run[recipientUnits.Length];
        int paired = 0;
        for (int stratum = 0; stratum < recipients.StratumCount; stratum++)
        {
            cancellation.ThrowIfCancellationRequested();
            Run run = recipients.Stratum(stratum);
            Run pool = donors.Stratum(stratum);
            if (run.Length == 0 || pool.Length == 0)
            {
                continue;
            }

            int repeats = Math.Min(ratio, pool.Length);
            int copyCount = 0;
            foreach (double score in recipients.Scores.AsSpan(run.Start, run.Length))
            {
                for (int repeat = 0; repeat < repeats; repeat++)
                {
                    copies[copyCount++] = score;
                }
            }

            assignment.Choose(
                copies.AsSpan(0, copyCount),
                donors.Scores.AsSpan(pool.Start, pool.Length),
                copyChosen.AsSpan(0, copyCount),
                donorChosen.AsSpan(0, pool.Length));
            DealDonors(recipients, run, repeats, copyChosen, paired, sets);
            for (int donor = 0; donor < pool.Length; donor++)
            {
                donorUnits[paired] = donorUnits[pool.Start + donor];
                paired += donorChosen[donor] ? 1 : 0;
            }
        }

        return new Matches(recipientUnits.Length + donorUnits.Length, recipientUnits, donorUnits[..paired], sets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Copies, int Donors) LargestStratum(SortedArm recipients, SortedArm donors, int ratio)
    {
        long mostCopies = 0;
        int mostDonors = 0;
        for (int stratum = 0; stratum < recipients.StratumCount; stratum++)
        {
            int donorCount = donors.Stratum(stratum).Length;
            mostCopies = Math.Max(mostCopies, (long)recipients.Stratum(stratum).Length * Math.Min(ratio, donorCount));
            mostDonors = Math.Max(mostDonors, donorCount);
        }

        return mostCopies <= Array.MaxLength
            ? ((int)mostCopies, mostDonors)
            : throw new EstimationException($"A ratio of {ratio} is too large to match this many units optimally.");
    }

    /// <summary>
    /// Hands the chosen donors, which are listed from <paramref name="next"/> on, to the chosen copies in order. Equal
    /// recipients share theirs evenly: that costs no distance, and leaves the fewest of them without a donor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DealDonors(SortedArm recipients, Run run, int repeats, bool[] copyChosen, int next, Run[] sets)
    {
        for (int position = run.Start; position < run.End;)
        {
            Run ties = recipients.TiesFrom(position, run.End);
            int remaining = 0;
            foreach (bool chosen in copyChosen.AsSpan((position - run.Start) * repeats, ties.Length * repeats))
            {
                remaining += chosen ? 1 : 0;
            }

            for (; position < ties.End; position++)
            {
                int share = remaining / (ties.End - position);
                sets[position] = new Run(next, next + share);
                next += share;
                remaining -= share;
            }
        }
    }
}
