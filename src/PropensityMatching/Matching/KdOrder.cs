using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Puts each stratum's points in the order of the leaves of a k-d tree. Every cut falls on the roundest position in
/// binary, so that any aligned block of a power of two is a cell of the tree, and the tree needs no links. The order
/// affects only the speed of a search, never what it finds.
/// </summary>
internal sealed class KdOrder(double[][] coordinates, int[] points, int cellSize)
{
    private const int SpreadSample = 32;
    private const int TaskPoints = 1 << 14;

    private readonly double[] _keys = Arrays.Uninitialized<double>(points.Length);

    /// <summary>Reorders <paramref name="points"/>, each of which is a unit.</summary>
    public static void Arrange(
        double[][] coordinates, int[] points, int[] stratumStarts, int cellSize, Execution execution)
    {
        List<Run> cells = [];
        for (int stratum = 1; stratum < stratumStarts.Length; stratum++)
        {
            if (stratumStarts[stratum] - stratumStarts[stratum - 1] > cellSize)
            {
                cells.Add(new Run(stratumStarts[stratum - 1], stratumStarts[stratum]));
            }
        }

        // Large cells are cut a level at a time, which shares the work among threads and heeds cancellation.
        KdOrder? order = null;
        while (cells.Count > 0)
        {
            order ??= new KdOrder(coordinates, points, cellSize);
            execution.For(cells.Count, (cell, _) => order.Cut(cells[cell], cells[cell].Length <= TaskPoints));
            List<Run> halves = [];
            foreach (Run cell in cells)
            {
                if (cell.Length > TaskPoints)
                {
                    halves.Add(new Run(cell.Start, Roundest(cell)));
                    halves.Add(new Run(Roundest(cell), cell.End));
                }
            }

            cells = halves;
        }
    }

    /// <summary>The position strictly inside a run of two or more that has the most trailing zeros.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Roundest(Run run) =>
        (run.End - 1) & (-1 << BitOperations.Log2((uint)(run.Start ^ (run.End - 1))));

    /// <summary>Moves the <paramref name="count"/> lowest keys and their items to the front: quickselect.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void SelectLowest(Span<double> keys, Span<int> items, int count)
    {
        var random = new RandomStream(seed: keys.Length, stream: 0);
        while (count > 0 && count < keys.Length)
        {
            double one = keys[random.NextIndex(keys.Length)];
            double two = keys[random.NextIndex(keys.Length)];
            double three = keys[random.NextIndex(keys.Length)];
            double pivot = MedianOf(one, two, three);
            int below = Partition(keys, items, pivot);
            if (below == 0)
            {
                // The pivot is the lowest key, so setting its equals aside is the only way forward.
                below = Partition(keys, items, Math.BitIncrement(pivot));
                if (below >= count)
                {
                    return;
                }
            }

            Range rest = count < below ? ..below : below..;
            count -= count < below ? 0 : below;
            keys = keys[rest];
            items = items[rest];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static double MedianOf(double one, double two, double three) =>
        Lanes.Max(Lanes.Min(one, two), Lanes.Min(Lanes.Max(one, two), three));

    /// <summary>Moves the keys below the pivot to the front and counts them, with no branch to mispredict.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int Partition(Span<double> keys, Span<int> items, double pivot)
    {
        int below = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            double key = keys[index];
            (keys[index], keys[below]) = (keys[below], key);
            (items[index], items[below]) = (items[below], items[index]);
            below += key < pivot ? 1 : 0;
        }

        return below;
    }

    /// <summary>Cuts a cell in two along its most spread column, and if asked cuts the halves in turn.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Cut(Run cell, bool toLeaves)
    {
        if (cell.Start / cellSize == (cell.End - 1) / cellSize)
        {
            return;
        }

        Span<int> members = cell.Of(points);
        Span<double> keys = cell.Of(_keys);
        double[] column = MostSpreadColumn(members);
        for (int member = 0; member < members.Length; member++)
        {
            keys[member] = column[members[member]];
        }

        int cut = Roundest(cell);
        SelectLowest(keys, members, cut - cell.Start);
        if (toLeaves)
        {
            Cut(new Run(cell.Start, cut), toLeaves);
            Cut(new Run(cut, cell.End), toLeaves);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double[] MostSpreadColumn(ReadOnlySpan<int> members)
    {
        Span<int> sample = stackalloc int[SpreadSample];
        sample = sample[..Math.Min(SpreadSample, members.Length)];
        int stride = members.Length / sample.Length;
        for (int index = 0; index < sample.Length; index++)
        {
            sample[index] = members[index * stride];
        }

        double[] best = coordinates[0];
        double mostSpread = 0;
        foreach (double[] column in coordinates)
        {
            double origin = column[sample[0]];
            double sum = 0;
            double squares = 0;
            foreach (int unit in sample)
            {
                double offset = column[unit] - origin;
                sum += offset;
                squares += offset * offset;
            }

            double spread = squares - (sum * sum / sample.Length);
            if (spread > mostSpread)
            {
                best = column;
                mostSpread = spread;
            }
        }

        return best;
    }
}
