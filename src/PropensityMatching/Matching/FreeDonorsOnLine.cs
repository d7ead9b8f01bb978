using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The free donors of one stratum, as groups of equal score in ascending order between two sentinels. An empty group
/// links to its neighbours, and searches shorten the links that they follow, so a search takes amortised logarithmic
/// time at worst.
/// </summary>
internal sealed class FreeDonorsOnLine(PairingProblem problem) : IFreeDonors
{
    private readonly Group[] _groups = Arrays.Uninitialized<Group>(problem.Donors.LargestStratum + 2);

    // For each recipient, the first group whose score is not below its own.
    private readonly int[] _groupsAbove = Arrays.Uninitialized<int>(problem.Recipients.Units.Length);

    [MethodImpl(Lanes.Hot)]
    public void Open(int stratum)
    {
        GroupDonors(problem.Donors.Stratum(stratum));
        double[] scores = problem.Recipients.Scores;
        Run recipients = problem.Recipients.Stratum(stratum);
        int group = 1;
        for (int recipient = recipients.Start; recipient < recipients.End; recipient++)
        {
            while (_groups[group].Score < scores[recipient])
            {
                group++;
            }

            _groupsAbove[recipient] = group;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public int TakeNearest(int recipient, ref RandomStream random)
    {
        Group[] groups = _groups;
        int below = FirstFreeDownwards(groups, _groupsAbove[recipient] - 1);
        int above = FirstFreeUpwards(groups, _groupsAbove[recipient]);

        double score = problem.Recipients.Scores[recipient];
        double downwards = score - groups[below].Score;
        double upwards = groups[above].Score - score;
        double reach = Lanes.Min(problem.Caliper, problem.Ties.Reach(Lanes.Min(downwards, upwards), Math.Abs(score)));
        int freeBelow = downwards <= reach ? groups[below].Free : 0;
        int freeAbove = upwards <= reach ? groups[above].Free : 0;
        if (freeBelow + freeAbove == 0)
        {
            return -1;
        }

        int taken = random.NextIndex(freeBelow + freeAbove) < freeBelow ? below : above;
        ref Group group = ref groups[taken];
        group.Free--;
        if (group.Free == 0)
        {
            group.Down = taken - 1;
            group.Up = taken + 1;
        }

        return group.Start + group.Free;
    }

    [MethodImpl(Lanes.Inline)]
    private static int FirstFreeDownwards(Group[] groups, int group)
    {
        while (groups[group].Down != group)
        {
            int next = groups[groups[group].Down].Down;
            groups[group].Down = next;
            group = next;
        }

        return group;
    }

    [MethodImpl(Lanes.Inline)]
    private static int FirstFreeUpwards(Group[] groups, int group)
    {
        while (groups[group].Up != group)
        {
            int next = groups[groups[group].Up].Up;
            groups[group].Up = next;
            group = next;
        }

        return group;
    }

    [MethodImpl(Lanes.Hot)]
    private void GroupDonors(Run pool)
    {
        _groups[0] = new Group(0, double.NegativeInfinity, default);
        int count = 1;
        int position = pool.Start;
        while (position < pool.End)
        {
            Run equal = problem.Donors.TiesFrom(position, pool.End, problem.Ties);
            _groups[count] = new Group(count, problem.Donors.Scores[position], equal);
            count++;
            position = equal.End;
        }

        _groups[count] = new Group(count, double.PositiveInfinity, default);
    }

    /// <summary>The first <c>Free</c> of its donors are free. Until none is, it links to itself.</summary>
    private struct Group(int index, double score, Run positions)
    {
        public readonly double Score = score;
        public readonly int Start = positions.Start;
        public int Free = positions.Length;
        public int Down = index;
        public int Up = index;
    }
}
