using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Optimal full matching on one score: the links of least total length that leave no unit alone. Linking each unit to
/// its nearest partner costs the sum of those gaps, and a pair that share a link save gap + gap′ − distance. Only the
/// facing ends of neighbouring runs of one arm can save anything, so what is left to choose is how many pairs cross
/// each border between runs. One sweep does that, since the two borders of a run compete only for its units.
/// </summary>
internal sealed class LineCover
{
    private const int None = -1;

    private readonly PairingProblem _problem;

    // The stratum in hand, with both arms in one ascending list: blocks of equal units, and the units themselves.
    private readonly Block[] _blocks;
    private readonly int[] _units;
    private readonly int[] _blockOf;
    private int _blockCount;
    private int _count;

    // For each border and number of pairs: the best saving so far with at most that many, and how many that takes.
    private readonly double[] _savings;
    private readonly int[] _choices;
    private readonly List<Border> _borders = [];

    private readonly StarLinks _links;

    private LineCover(PairingProblem problem)
    {
        int most = problem.Recipients.LargestStratum + problem.Donors.LargestStratum;
        _problem = problem;
        _blocks = Arrays.Uninitialized<Block>(most);
        _units = Arrays.Uninitialized<int>(most);
        _blockOf = Arrays.Uninitialized<int>(most);
        _savings = Arrays.Uninitialized<double>((2 * most) + 1);
        _choices = Arrays.Uninitialized<int>((2 * most) + 1);
        _links = new StarLinks(problem.UnitCount);
    }

    /// <summary>The matched sets. A unit with no partner within the caliper is in none.</summary>
    public static RowGroups Match(PairingProblem problem)
    {
        var cover = new LineCover(problem);
        for (int stratum = 0; stratum < problem.Recipients.StratumCount; stratum++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Run first = problem.Recipients.Stratum(stratum);
            Run second = problem.Donors.Stratum(stratum);
            if (first.Length > 0 && second.Length > 0)
            {
                cover.Merge(first, second);
                cover.FindNearest();
                cover.WeighBorders();
                cover.LinkPairs();
                cover.LinkTheRest();
            }
        }

        return cover._links.ToSets();
    }

    [MethodImpl(Lanes.Hot)]
    private void Merge(Run first, Run second)
    {
        (int one, int other) = (first.Start, second.Start);
        _blockCount = _count = 0;
        while (one < first.End || other < second.End)
        {
            double score = one < first.End ? _problem.Recipients.Scores[one] : double.MaxValue;
            double otherScore = other < second.End ? _problem.Donors.Scores[other] : double.MaxValue;
            bool takesOne = !_problem.Ties.IsBelow(otherScore, score);
            bool takesOther = !_problem.Ties.IsBelow(score, otherScore);
            bool isShared = takesOne && takesOther;
            one = takesOne ? AddBlock(_problem.Recipients, new Run(one, first.End), isShared) : one;
            other = takesOther ? AddBlock(_problem.Donors, new Run(other, second.End), isShared) : other;
            if (isShared)
            {
                LinkEvenly(_blocks[_blockCount - 2].Positions, _blocks[_blockCount - 1].Positions);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private int AddBlock(SortedArm arm, Run rest, bool isShared)
    {
        Run equal = arm.TiesFrom(rest.Start, rest.End, _problem.Ties);
        var positions = new Run(_count, _count + equal.Length);
        _blocks[_blockCount] = new Block(arm.Scores[rest.Start], positions, arm == _problem.Donors, isShared);
        foreach (int unit in equal.Of(arm.Units))
        {
            _units[_count] = unit;
            _blockOf[_count++] = _blockCount;
        }

        _blockCount++;
        return equal.End;
    }

    // Units of both arms at one score cost nothing, and no pair that spans them saves anything.
    private void LinkEvenly(Run one, Run other)
    {
        for (int link = 0; link < Math.Max(one.Length, other.Length); link++)
        {
            _links.Add(_units[one.Start + (link % one.Length)], _units[other.Start + (link % other.Length)]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FindNearest()
    {
        Span<Block> blocks = _blocks.AsSpan(0, _blockCount);
        Span<int> latest = [None, None];
        for (int index = 0; index < blocks.Length; index++)
        {
            ref Block block = ref blocks[index];
            block.Nearest = latest[1 - block.Arm];
            block.Gap = block.Nearest == None ? double.MaxValue : block.Score - blocks[block.Nearest].Score;
            latest[block.Arm] = index;
        }

        latest.Fill(None);
        for (int index = blocks.Length - 1; index >= 0; index--)
        {
            ref Block block = ref blocks[index];
            int above = latest[1 - block.Arm];
            if (above != None
                && _problem.Ties.Reach(blocks[above].Score - block.Score, Math.Abs(block.Score)) < block.Gap)
            {
                (block.Nearest, block.Gap) = (above, blocks[above].Score - block.Score);
            }

            latest[block.Arm] = index;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void WeighBorders()
    {
        _borders.Clear();
        var last = new Border(Place: 0, RunBelow: 0, Offset: 0, Most: 0);
        (_savings[0], _choices[0]) = (0, 0);
        Run below = default;
        for (Run run = RunFrom(0); run.Length > 0; below = run, run = RunFrom(run.End))
        {
            int room = below.End == run.Start ? Math.Min(below.Length, run.Length) : 0;
            var border = new Border(run.Start, below.Length, last.Offset + last.Most + 1, MostPairs(run.Start, room));
            double saving = 0;
            for (int pairs = 0; pairs <= border.Most; pairs++)
            {
                saving += pairs == 0 ? 0 : SavingOf(run.Start, pairs);
                double total = saving + _savings[last.Offset + Math.Min(last.Most, below.Length - pairs)];
                int place = border.Offset + pairs;

                // Optima tie, and rounding must not choose among them.
                bool isBetter = pairs == 0 || _problem.Ties.IsBelow(_savings[place - 1], total);
                _savings[place] = isBetter ? total : _savings[place - 1];
                _choices[place] = isBetter ? pairs : _choices[place - 1];
            }

            _borders.Add(last = border);
        }
    }

    // The units of one arm from here on that no unit of the other comes between, or shares a score with.
    [MethodImpl(Lanes.Inline)]
    private Run RunFrom(int start)
    {
        while (start < _count && At(start).IsShared)
        {
            start++;
        }

        int end = start;
        while (end < _count && !At(end).IsShared && At(end).Arm == At(start).Arm)
        {
            end++;
        }

        return new Run(start, end);
    }

    // What one more pair across a border saves, which falls with each: it adds the next unit on either side.
    [MethodImpl(Lanes.Inline)]
    private double SavingOf(int border, int pairs)
    {
        ref Block low = ref At(border - pairs);
        ref Block high = ref At(border + pairs - 1);
        return low.Gap + high.Gap - (high.Score - low.Score);
    }

    // The most pairs across a border that each save something, and that are within the caliper when made in order.
    [MethodImpl(Lanes.Hot)]
    private int MostPairs(int border, int room)
    {
        int most = 0;
        while (most < room && SavingOf(border, most + 1) > 0)
        {
            most++;
        }

        int allowed = double.IsFinite(_problem.Caliper) ? 0 : most;
        while (allowed < most)
        {
            int pairs = (allowed + most + 1) / 2;
            bool fits = true;
            for (int high = border; fits && high < border + pairs; high++)
            {
                fits = At(high).Score - At(high - pairs).Score <= _problem.Caliper;
            }

            (allowed, most) = fits ? (pairs, most) : (allowed, pairs - 1);
        }

        return most;
    }

    [MethodImpl(Lanes.Hot)]
    private void LinkPairs()
    {
        int free = int.MaxValue;
        for (int index = _borders.Count - 1; index >= 0; index--)
        {
            Border border = _borders[index];
            int pairs = _choices[border.Offset + Math.Min(border.Most, free)];
            for (int high = border.Place; high < border.Place + pairs; high++)
            {
                _links.Add(_units[high - pairs], _units[high]);
            }

            free = border.RunBelow - pairs;
        }
    }

    // Equally near partners take turns.
    [MethodImpl(Lanes.Hot)]
    private void LinkTheRest()
    {
        for (int position = 0; position < _count; position++)
        {
            if (!_links.Has(_units[position]) && At(position).Gap <= _problem.Caliper)
            {
                ref Block nearest = ref _blocks[At(position).Nearest];
                int turn = nearest.Turns++ % nearest.Positions.Length;
                _links.Add(_units[position], _units[nearest.Positions.Start + turn]);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private ref Block At(int position) => ref _blocks[_blockOf[position]];

    /// <summary>Where a run starts, the length of the run before, and where its savings are kept.</summary>
    private readonly record struct Border(int Place, int RunBelow, int Offset, int Most);

    /// <summary>Units of one arm with one score, and the nearest such block of the other arm.</summary>
    private struct Block(double score, Run positions, bool isDonor, bool isShared)
    {
        public readonly double Score = score;
        public readonly Run Positions = positions;
        public readonly byte Arm = isDonor ? (byte)1 : (byte)0;
        public readonly bool IsShared = isShared;
        public double Gap;
        public int Nearest;
        public int Turns;
    }
}
