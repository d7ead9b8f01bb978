using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The donors of one stratum that greedy matching has not yet taken, as groups of equal score in ascending order
/// between two sentinels. An empty group links to its neighbours, and searches shorten the links that they follow, so
/// a search takes amortised logarithmic time at worst.
/// </summary>
internal sealed class FreeDonors
{
    private readonly Group[] _groups;
    private readonly double _caliper;
    private readonly TieRule _ties;

    public FreeDonors(SortedArm arm, double caliper, TieRule ties)
    {
        (Arm, _caliper, _ties) = (arm, caliper, ties);
        int mostDonors = 0;
        for (int stratum = 0; stratum < arm.StratumCount; stratum++)
        {
            mostDonors = Math.Max(mostDonors, arm.Stratum(stratum).Length);
        }

        _groups = Arrays.Uninitialized<Group>(mostDonors + 2);
    }

    public SortedArm Arm { get; }

    /// <summary>Frees the stratum's donors, and finds for each ascending score the first group not below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int stratum, ReadOnlySpan<double> scores, Span<int> groupsAbove)
    {
        (int position, int end) = Arm.Stratum(stratum);
        int count = 0;
        _groups[count] = new Group(count++, double.NegativeInfinity, default);
        while (position < end)
        {
            Run equal = Arm.TiesFrom(position, end);
            _groups[count] = new Group(count++, Arm.Scores[position], equal);
            position = equal.End;
        }

        _groups[count] = new Group(count, double.PositiveInfinity, default);
        for (int recipient = 0, group = 1; recipient < scores.Length; recipient++)
        {
            while (_groups[group].Score < scores[recipient])
            {
                group++;
            }

            groupsAbove[recipient] = group;
        }
    }

    /// <summary>Takes the nearest free donor within the caliper and returns its position, or −1 for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int TakeNearest(double score, int groupAbove, ref RandomStream random)
    {
        Group[] groups = _groups;
        int below = groupAbove - 1;
        while (groups[below].Down != below)
        {
            below = groups[below].Down = groups[groups[below].Down].Down;
        }

        int above = groupAbove;
        while (groups[above].Up != above)
        {
            above = groups[above].Up = groups[groups[above].Up].Up;
        }

        double downwards = score - groups[below].Score;
        double upwards = groups[above].Score - score;
        double reach = Lanes.Min(_caliper, _ties.Reach(Lanes.Min(downwards, upwards), Math.Abs(score)));
        int freeBelow = downwards <= reach ? groups[below].Free : 0;
        int freeAbove = upwards <= reach ? groups[above].Free : 0;
        if (freeBelow + freeAbove == 0)
        {
            return -1;
        }

        // Equidistant groups are drawn by size, so that each of their donors has the same chance.
        int taken = random.NextIndex(freeBelow + freeAbove) < freeBelow ? below : above;
        ref Group group = ref groups[taken];
        if (--group.Free == 0)
        {
            (group.Down, group.Up) = (taken - 1, taken + 1);
        }

        return group.Start + group.Free;
    }

    private struct Group(int index, double score, Run positions)
    {
        public readonly double Score = score;
        public readonly int Start = positions.Start;
        public int Free = positions.Length;
        public int Down = index;
        public int Up = index;
    }
}
