using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A k-d tree over points already in k-d order, flattened so that a node has as many children as a vector block has
/// lanes. A node at level 0 is a block of points; node i of a higher level holds the bounding boxes of nodes 16i to
/// 16i + 15 of the level below. All strata share the tree, and a search keeps to the run of its own.
/// </summary>
internal sealed class KdTree
{
    /// <summary>The base-2 logarithm of the number of a node's children.</summary>
    public const int LevelBits = 4;

    private const int Width = BlockDistances.Width;

    private const uint AllLanes = (1u << Width) - 1;

    // For each level, its nodes one after another, each laid out as BlockDistances reads it.
    private readonly double[][] _levels;

    // For each level and node, a bit for each lane under which no point is left.
    private uint[][]? _emptyLanes;

    public KdTree(double[][] coordinates, DistinctPoints points, CancellationToken cancellation)
    {
        Points = points;
        Dimensions = coordinates.Length;
        List<double[]> levels = [Gather(coordinates, cancellation)];
        for (int children = points.Count; children > Width; children = Blocks(children))
        {
            levels.Add(Enclose(levels[^1], children, sides: levels.Count == 1 ? 1 : 2));
        }

        _levels = [.. levels];
    }

    public DistinctPoints Points { get; }

    public int Dimensions { get; }

    public int LevelCount => _levels.Length;

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Leaf(int node) => _levels[0].AsSpan(node * Width * Dimensions, Width * Dimensions);

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Boxes(int level, int node) =>
        _levels[level].AsSpan(node * 2 * Width * Dimensions, 2 * Width * Dimensions);

    /// <summary>A bit for each lane of a node that <see cref="Remove"/> has not emptied.</summary>
    [MethodImpl(Lanes.Inline)]
    public uint OccupiedLanes(int level, int node) => _emptyLanes is null ? AllLanes : ~_emptyLanes[level][node];

    /// <summary>Hides a point from later searches under calipers. Only one thread may then use the tree.</summary>
    public void Remove(int point)
    {
        _emptyLanes ??= [.. _levels.Select((_, level) => new uint[(Blocks(Points.Count) >> (level * LevelBits)) + 1])];
        int child = point;
        foreach (uint[] nodes in _emptyLanes)
        {
            int node = child / Width;
            nodes[node] |= 1u << (child % Width);
            if (nodes[node] != AllLanes)
            {
                return;
            }

            child = node;
        }
    }

    private static int Blocks(int lanes) => (lanes + Width - 1) / Width;

    [MethodImpl(Lanes.Hot)]
    private double[] Gather(double[][] coordinates, CancellationToken cancellation)
    {
        double[] leaves = new double[checked(Blocks(Points.Count) * Width * Dimensions)];
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] column = coordinates[dimension];
            for (int point = 0; point < Points.Count; point++)
            {
                int row = ((point >> LevelBits) * Dimensions) + dimension;
                leaves[(row * Width) + (point & (Width - 1))] = column[Points.UnitAt(point)];
            }
        }

        return leaves;
    }

    /// <summary>The boxes around the nodes of a level, whose lanes are points (one side) or boxes (two).</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] Enclose(double[] level, int laneCount, int sides)
    {
        int nodeCount = Blocks(laneCount);
        double[] boxes = new double[Blocks(nodeCount) * 2 * Width * Dimensions];
        for (int node = 0; node < nodeCount; node++)
        {
            int filled = Math.Min(Width, laneCount - (node * Width));
            for (int dimension = 0; dimension < Dimensions; dimension++)
            {
                int lows = ((node * Dimensions) + dimension) * sides * Width;
                int highs = lows + ((sides - 1) * Width);
                double low = level[lows];
                double high = level[highs];
                for (int lane = 1; lane < filled; lane++)
                {
                    low = Lanes.Min(low, level[lows + lane]);
                    high = Lanes.Max(high, level[highs + lane]);
                }

                int target = ((((node / Width) * Dimensions) + dimension) * 2 * Width) + (node % Width);
                boxes[target] = low;
                boxes[target + Width] = high;
            }
        }

        return boxes;
    }
}
