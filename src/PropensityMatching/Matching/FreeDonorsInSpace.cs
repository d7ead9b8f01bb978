using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The free donors under calipers on covariates, in a k-d tree that loses each point when its last donor is taken.
/// </summary>
internal sealed class FreeDonorsInSpace : IFreeDonors
{
    private readonly PairingProblem _problem;
    private readonly KdTree _tree;
    private readonly KdSearch _search;
    private readonly List<DonorGroup> _nearest = [];

    // In the order of the tree's units: the donor's position on the line, ascending within each point, and its point.
    private readonly int[] _linePositions;
    private readonly int[] _pointOf;

    // The first so many donors of each point are free.
    private readonly int[] _freeCounts;
    private Run _pool;

    public FreeDonorsInSpace(PairingProblem problem, MatchingSpace space, bool treatedReceive, double caliper)
    {
        _problem = problem;
        DistinctPoints points = space.PointsOf(!treatedReceive, BlockDistances.Width, new(1, problem.Cancellation));
        _tree = new KdTree(space.Columns, points, problem.Cancellation);
        _search = new KdSearch(space, _tree, new NearestCandidates(points, count: 1, caliper, problem.Ties));

        int[] positionOfUnit = new int[problem.UnitCount];
        for (int position = 0; position < problem.Donors.Units.Length; position++)
        {
            positionOfUnit[problem.Donors.Units[position]] = position;
        }

        _linePositions = Array.ConvertAll(points.Units, unit => positionOfUnit[unit]);
        _pointOf = new int[points.Units.Length];
        _freeCounts = new int[points.Count];
        for (int point = 0; point < points.Count; point++)
        {
            Run donors = points.PositionsOf(point);
            donors.Of(_linePositions).Sort();
            donors.Of(_pointOf).Fill(point);
            _freeCounts[point] = donors.Length;
        }
    }

    public void Open(int stratum) => _pool = _tree.Points.Stratum(stratum);

    [MethodImpl(Lanes.Hot)]
    public int TakeNearest(int recipient, ref RandomStream random)
    {
        _nearest.Clear();
        _search.AppendMatches(_problem.Recipients.Units[recipient], _pool, _nearest);
        if (_nearest.Count == 0)
        {
            return -1;
        }

        Side below = default;
        Side above = default;
        foreach (DonorGroup group in _nearest)
        {
            int point = _pointOf[group.Positions.Start];
            int donor = _linePositions[group.Positions.Start + _freeCounts[point] - 1];
            bool isBelow = _problem.Ties.IsBelow(_problem.Donors.Scores[donor], _problem.Recipients.Scores[recipient]);
            ref Side side = ref isBelow ? ref below : ref above;
            side.Add(point, donor, _freeCounts[point]);
        }

        Side taken = random.NextIndex(below.Free + above.Free) < below.Free ? below : above;
        _freeCounts[taken.Point]--;
        if (_freeCounts[taken.Point] == 0)
        {
            _tree.Remove(taken.Point);
        }

        return taken.LastDonor;
    }

    /// <summary>The nearest free donors on one side of a recipient's score: how many, and the last of them.</summary>
    private struct Side
    {
        public int Free;
        public int LastDonor;
        public int Point;

        public void Add(int point, int lastDonor, int free)
        {
            Free += free;
            if (lastDonor >= LastDonor)
            {
                LastDonor = lastDonor;
                Point = point;
            }
        }
    }
}
