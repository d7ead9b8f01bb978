using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Exact nearest neighbours with replacement in several dimensions, by Euclidean distance.</summary>
internal sealed class SpatialNeighbors
{
    private const int TaskPoints = 256;
    private const int ParallelUnits = 4000;

    // Recipients are ordered only so that successive searches find their part of the tree in cache.
    private const int RecipientCellSize = 64;

    private readonly MatchingSpace _space;
    private readonly DistinctPoints _recipients;
    private readonly DistinctPoints _donors;
    private readonly Run[] _sets;

    private SpatialNeighbors(MatchingSpace space, bool treatedReceive, Execution execution)
    {
        var arms = new DistinctPoints[2];
        Execution bothArms = space.UnitCount < ParallelUnits ? execution.OneThread : execution;
        bothArms.Both(
            () => arms[0] = space.PointsOf(!treatedReceive, BlockDistances.Width, execution),
            () => arms[1] = space.PointsOf(treatedReceive, RecipientCellSize, execution));
        _space = space;
        _donors = arms[0];
        _recipients = arms[1];
        _sets = Arrays.Uninitialized<Run>(_recipients.Units.Length);
    }

    /// <summary>Matches in a space without calipers on covariates.</summary>
    public static Matches Match(
        double[][] coordinates, bool[] treated, int[]? strata, bool treatedReceive, int count, double caliper,
        Execution execution) =>
        Match(new MatchingSpace(coordinates, treated, strata, calipers: []), treatedReceive, count, caliper, execution);

    /// <summary>
    /// The <paramref name="count"/> nearest donors in each recipient's stratum, and all that tie with the last of
    /// them, among those that the calipers allow.
    /// </summary>
    public static Matches Match(
        MatchingSpace space, bool treatedReceive, int count, double caliper, Execution execution)
    {
        MatchRules.Check(count, caliper);
        return new SpatialNeighbors(space, treatedReceive, execution).SearchAll(count, caliper, execution);
    }

    private Matches SearchAll(int count, double caliper, Execution execution)
    {
        var tree = new KdTree(_space.Columns, _donors, execution.Cancellation);
        var ties = new TieRule(
            Math.Max(_recipients.LargestMagnitude, _donors.LargestMagnitude),
            _recipients.Count + _donors.Count);
        var found = new List<DonorGroup>[(_recipients.Count + TaskPoints - 1) / TaskPoints];
        var searches = new KdSearch[execution.Threads];
        execution.For(found.Length, (task, worker) =>
        {
            searches[worker] ??= new(_space, tree, new NearestCandidates(_donors, count, ties.Widen(caliper), ties));
            found[task] = new List<DonorGroup>(TaskPoints * Math.Min(count, 16));
            Search(task, searches[worker], found[task], execution.Cancellation);
        });

        return new Matches(_space.UnitCount, _recipients.Units, _donors.Units, _sets, Join(found));
    }

    private Run PointsOf(int task) => new(task * TaskPoints, Math.Min((task + 1) * TaskPoints, _recipients.Count));

    /// <summary>Matches one task's recipients, whose sets refer for now to the task's own list of groups.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Search(int task, KdSearch search, List<DonorGroup> groups, CancellationToken cancellation)
    {
        Run points = PointsOf(task);
        for (int point = points.Start; point < points.End; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            int unit = _recipients.UnitAt(point);
            Run pool = _donors.Stratum(_space.StratumOf(unit));
            int firstGroup = groups.Count;
            if (pool.Length > 0)
            {
                search.AppendMatches(unit, pool, groups);
            }

            Run positions = _recipients.PositionsOf(point);
            for (int position = positions.Start; position < positions.End; position++)
            {
                _sets[position] = new Run(firstGroup, groups.Count);
            }
        }
    }

    /// <summary>Joins the tasks' lists of groups, and points the sets at the joined list.</summary>
    [MethodImpl(Lanes.Hot)]
    private DonorGroup[] Join(List<DonorGroup>[] found)
    {
        int total = 0;
        foreach (List<DonorGroup> part in found)
        {
            total = checked(total + part.Count);
        }

        DonorGroup[] groups = Arrays.Uninitialized<DonorGroup>(total);
        int offset = 0;
        for (int task = 0; task < found.Length; task++)
        {
            found[task].CopyTo(groups, offset);
            Run positions = _recipients.PositionsOf(PointsOf(task));
            foreach (ref Run set in positions.Of(_sets))
            {
                set = new Run(set.Start + offset, set.End + offset);
            }

            offset += found[task].Count;
        }

        return groups;
    }
}
