using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One thread's depth-first search of a k-d tree. A node is skipped only when its box lies beyond the candidates'
/// bound, so the search is exact; where nothing can be skipped it is a vectorised scan with a box test per block.
/// </summary>
internal sealed class KdSearch(KdTree tree, NearestCandidates candidates)
{
    private const int Width = BlockDistances.Width;

    private readonly double[] _query = new double[tree.Dimensions];
    private readonly double[] _sums = new double[tree.LevelCount * Width];
    private Run _pool;

    /// <summary>Appends the matches of a unit among a run of the tree's points, which must not be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendMatches(double[][] coordinates, int unit, Run pool, List<DonorGroup> groups)
    {
        double magnitude = 0;
        for (int dimension = 0; dimension < _query.Length; dimension++)
        {
            _query[dimension] = coordinates[dimension][unit];
            magnitude = Lanes.Max(magnitude, Math.Abs(_query[dimension]));
        }

        _pool = pool;
        candidates.Reset(magnitude, tree.Points.PositionsOf(pool).Length);
        int level = BitOperations.Log2((uint)(pool.Start ^ (pool.End - 1))) / KdTree.LevelBits;
        Visit(level, pool.Start >> (level * KdTree.LevelBits) >> KdTree.LevelBits);
        candidates.AppendMatches(groups);
    }

    /// <summary>The lane with the smallest sum among those of a mask that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(int level, int node)
    {
        if (level == 0)
        {
            Span<double> sums = _sums.AsSpan(0, Width);
            uint lanes = BlockDistances.ToPoints(tree.Leaf(node), _query, candidates.Bound, sums);
            if (lanes != 0)
            {
                OfferPoints(node, lanes & LanesInPool(0, node));
            }
        }
        else
        {
            VisitChildren(level, node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitChildren(int level, int node)
    {
        Span<double> sums = _sums.AsSpan(level * Width, Width);
        uint lanes = BlockDistances.ToBoxes(tree.Boxes(level, node), _query, candidates.Bound, sums)
            & LanesInPool(level, node);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>A bit for each lane of a node that covers any of the pool. This also masks the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint LanesInPool(int level, int node)
    {
        int first = Math.Max((_pool.Start >> (level * KdTree.LevelBits)) - (node * Width), 0);
        int last = Math.Min(((_pool.End - 1) >> (level * KdTree.LevelBits)) - (node * Width), Width - 1);
        return (2u << last) - (1u << first);
    }
}
