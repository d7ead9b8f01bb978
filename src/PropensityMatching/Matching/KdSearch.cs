using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One thread's depth-first search of a k-d tree. A node is skipped only when its box lies beyond the candidates'
/// bound, so the search is exact; where nothing can be skipped it is a vectorised scan with a box test per block.
/// </summary>
internal sealed class KdSearch(MatchingSpace space, KdTree tree, NearestCandidates candidates)
{
    private const int Width = BlockDistances.Width;

    private readonly double[] _query = new double[space.Dimensions];

    // A block of squared distances for each level, and one for the calipers on covariates.
    private readonly double[] _sums = new double[tree.LevelCount * Width];
    private readonly double[] _caliperSums = new double[Width];
    private int _unit;
    private Run _pool;

    /// <summary>Appends the matches of a unit among a run of the tree's points, which must not be empty.</summary>
    [MethodImpl(Lanes.Innermost)]
    public void AppendMatches(int unit, Run pool, List<DonorGroup> groups)
    {
        double magnitude = 0;
        for (int dimension = 0; dimension < _query.Length; dimension++)
        {
            _query[dimension] = space.Columns[dimension][unit];
            magnitude = Lanes.Max(magnitude, Math.Abs(_query[dimension]));
        }

        _unit = unit;
        _pool = pool;
        candidates.Reset(magnitude, tree.Points.PositionsOf(pool).Length);

        // Start at the lowest node that holds the whole pool.
        int level = BitOperations.Log2((uint)(pool.Start ^ (pool.End - 1))) / KdTree.LevelBits;
        Visit(level, pool.Start >> (level * KdTree.LevelBits) >> KdTree.LevelBits);
        candidates.AppendMatches(groups);
    }

    /// <summary>The lane with the smallest sum among those of a mask that is not empty.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Nearest(ReadOnlySpan<double> sums, uint lanes)
    {
        // The lane rides in the lowest bits of its sum, which spares a branch and cannot matter to a mere ordering.
        double nearest = double.MaxValue;
        for (uint rest = lanes; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            long bits = (BitConverter.DoubleToInt64Bits(sums[lane]) & -Width) | (uint)lane;
            nearest = Lanes.Min(nearest, BitConverter.Int64BitsToDouble(bits));
        }

        return (int)BitConverter.DoubleToInt64Bits(nearest) & (Width - 1);
    }

    [MethodImpl(Lanes.Inline | Lanes.Innermost)]
    private void Visit(int level, int node)
    {
        if (level == 0)
        {
            Span<double> sums = _sums.AsSpan(0, Width);
            uint lanes = BlockDistances.ToPoints(tree.Leaf(node), _query, candidates.Bound, sums);
            if (lanes != 0)
            {
                OfferPoints(node, lanes & LanesAllowed(0, node));
            }
        }
        else
        {
            VisitChildren(level, node);
        }
    }

    [MethodImpl(Lanes.Innermost)]
    private void VisitChildren(int level, int node)
    {
        Span<double> sums = _sums.AsSpan(level * Width, Width);
        uint lanes = BlockDistances.ToBoxes(tree.Boxes(level, node), _query, candidates.Bound, sums)
            & LanesAllowed(level, node);
        if (lanes == 0)
        {
            return;
        }

        // The nearest child usually settles the bound, after which ordering the others costs more than it saves.
        int lane = Nearest(sums, lanes);
        while (true)
        {
            Visit(level - 1, (node * Width) + lane);
            lanes &= ~(1u << lane) & BlockDistances.Within(sums, candidates.Bound);
            if (lanes == 0)
            {
                return;
            }

            lane = BitOperations.TrailingZeroCount(lanes);
        }
    }

    [MethodImpl(Lanes.Innermost)]
    private void OfferPoints(int node, uint lanes)
    {
        ReadOnlySpan<double> sums = _sums.AsSpan(0, Width);
        while (lanes != 0)
        {
            int lane = Nearest(sums, lanes);
            candidates.Offer((node * Width) + lane, sums[lane]);
            lanes &= ~(1u << lane) & BlockDistances.Within(sums, candidates.Bound);
        }
    }

    /// <summary>A bit for each lane of a node that may hold a donor within every caliper on a covariate.</summary>
    [MethodImpl(Lanes.Inline)]
    private uint LanesAllowed(int level, int node)
    {
        uint lanes = LanesInPool(level, node);
        return space.Calipers.Length == 0 ? lanes : lanes & LanesWithinCalipers(level, node);
    }

    [MethodImpl(Lanes.Innermost)]
    private uint LanesWithinCalipers(int level, int node)
    {
        uint lanes = tree.OccupiedLanes(level, node);
        int column = space.Dimensions;
        foreach (CovariateCaliper caliper in space.Calipers)
        {
            ReadOnlySpan<double> own = caliper.Values.AsSpan(_unit, 1);
            double bound = caliper.Reach * caliper.Reach;
            uint within = level == 0
                ? BlockDistances.ToPoints(tree.Leaf(node)[(column * Width)..], own, bound, _caliperSums)
                : BlockDistances.ToBoxes(tree.Boxes(level, node)[(2 * column * Width)..], own, bound, _caliperSums);
            lanes &= !caliper.IsReversed ? within : level == 0 ? ~within : lanes;
            column++;
        }

        return lanes;
    }

    /// <summary>A bit for each lane of a node that covers any of the pool. This also masks the padding.</summary>
    [MethodImpl(Lanes.Inline)]
    private uint LanesInPool(int level, int node)
    {
        int first = Math.Max((_pool.Start >> (level * KdTree.LevelBits)) - (node * Width), 0);
        int last = Math.Min(((_pool.End - 1) >> (level * KdTree.LevelBits)) - (node * Width), Width - 1);
        return (2u << last) - (1u << first);
    }
}
