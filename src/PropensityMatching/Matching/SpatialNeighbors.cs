using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Exact nearest neighbours with replacement in several dimensions, by Euclidean distance.</summary>
internal sealed class SpatialNeighbors
{
    private const int TaskPoints = 256;
    private const int ParallelUnits = 4000;

    // Recipients are ordered only so that successive searches find their part of the tree in cache.
    private const int RecipientCellSize = 64;

    private readonly double[][] _coordinates;
    private readonly int[]? _strata;
    private readonly DistinctPoints _recipients;
    private readonly DistinctPoints _donors;
    private readonly Run[] _sets;

    private SpatialNeighbors(double[][] coordinates, int[]? strata, DistinctPoints recipients, DistinctPoints donors)
    {
        (_coordinates, _strata, _recipients, _donors) = (coordinates, strata, recipients, donors);
        _sets = Arrays.Uninitialized<Run>(recipients.Units.Length);
    }

    /// <summary>
    /// The <paramref name="count"/> nearest donors in each recipient's stratum, and all that tie with the last of
    /// them, less those beyond the caliper. The coordinates are columns, already scaled.
    /// </summary>
    public static Matches Match(
        double[][] coordinates, bool[] treated, int[]? strata, bool treatedReceive, int count, double caliper,
        Execution execution)
    {
        MatchRules.Check(count, caliper);
        ArgumentOutOfRangeException.ThrowIfZero(coordinates.Length);
        var arms = new DistinctPoints[2];
        (treated.Length < ParallelUnits ? execution.OneThread : execution).For(2, (arm, _) => arms[arm] = arm == 0
            ? new(coordinates, new Arm(treated, !treatedReceive, strata), BlockDistances.Width, execution)
            : new(coordinates, new Arm(treated, treatedReceive, strata), RecipientCellSize, execution));
        (DistinctPoints donors, DistinctPoints recipients) = (arms[0], arms[1]);
        var tree = new KdTree(coordinates, donors, execution.Cancellation);
        var ties = new TieRule(Math.Max(recipients.LargestMagnitude, donors.LargestMagnitude));

        var neighbors = new SpatialNeighbors(coordinates, strata, recipients, donors);
        var found = new List<DonorGroup>[(recipients.Count + TaskPoints - 1) / TaskPoints];
        var searches = new KdSearch?[Math.Max(1, execution.Threads)];
        execution.For(found.Length, (task, worker) =>
        {
            KdSearch search = searches[worker] ??= new(tree, new NearestCandidates(donors, count, caliper, ties));
            found[task] = new List<DonorGroup>(TaskPoints * Math.Min(count, 16));
            neighbors.Search(task, search, found[task], execution.Cancellation);
        });

        return new Matches(treated.Length, recipients.Units, donors.Units, neighbors._sets, neighbors.Join(found));
    }

    private Run PointsOf(int task) => new(task * TaskPoints, Math.Min((task + 1) * TaskPoints, _recipients.Count));

    /// <summary>Matches one task's recipients, whose sets refer for now to the task's own list of groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int task, KdSearch search, List<DonorGroup> groups, CancellationToken cancellation)
    {
        Run points = PointsOf(task);
        for (int point = points.Start; point < points.End; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            int unit = _recipients.UnitAt(point);
            Run pool = _donors.Stratum(_strata is null ? 0 : _strata[unit]);
            int firstGroup = groups.Count;
            if (pool.Length > 0)
            {
                search.AppendMatches(_coordinates, unit, pool, groups);
            }

            Run positions = _recipients.PositionsOf(point);
            for (int position = positions.Start; position < positions.End; position++)
            {
                _sets[position] = new Run(firstGroup, groups.Count);
            }
        }
    }

    /// <summary>Joins the tasks' lists of groups, and points the sets at the joined list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DonorGroup[] Join(List<DonorGroup>[] found)
    {
        int total = 0;
        foreach (List<DonorGroup> part in found)
        {
            total = checked(total + part.Count);
        }

        DonorGroup[] groups = Arrays.Uninitialized<DonorGroup>(total);
        for (int task = 0, offset = 0; task < found.Length; offset += found[task++].Count)
        {
            found[task].CopyTo(groups, offset);
            Run positions = _recipients.PositionsOf(PointsOf(task));
            foreach (ref Run set in _sets.AsSpan(positions.Start, positions.Length))
            {
                set = new Run(set.Start + offset, set.End + offset);
            }
        }

        return groups;
    }
}
