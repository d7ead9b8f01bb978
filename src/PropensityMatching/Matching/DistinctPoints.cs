using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One arm's distinct points, stratum by stratum and in k-d order within each, with the units that lie at each.
/// </summary>
internal sealed class DistinctPoints
{
    // Beyond this, squared distances could overflow and all tie.
    private const double LargestCoordinate = 1e150;

    private readonly int[] _stratumStarts;
    private readonly int[] _unitStarts;

    /// <param name="coordinates">The columns of every unit's coordinates.</param>
    /// <param name="arm">The units to take.</param>
    /// <param name="cellSize">The number of points, a power of two, below which their order does not matter.</param>
    /// <param name="execution">The threads and cancellation for the ordering.</param>
    [MethodImpl(Lanes.Hot)]
    public DistinctPoints(double[][] coordinates, Arm arm, int cellSize, Execution execution)
    {
        uint[] hashes = new uint[arm.Units.Length];
        LargestMagnitude = Scan(coordinates, arm.Units, hashes, execution.Cancellation);
        _stratumStarts = new int[arm.StratumCount + 1];
        int[] nextDuplicate = Arrays.Uninitialized<int>(coordinates[0].Length);
        int[] points = FindDistinct(coordinates, arm, hashes, nextDuplicate);
        KdOrder.Arrange(coordinates, points, _stratumStarts, cellSize, execution);

        Units = Arrays.Uninitialized<int>(arm.Units.Length);
        _unitStarts = new int[_stratumStarts[^1] + 1];
        int listed = 0;
        for (int point = 0; point < Count; point++)
        {
            for (int unit = points[point]; unit >= 0; unit = nextDuplicate[unit])
            {
                Units[listed++] = unit;
            }

            _unitStarts[point + 1] = listed;
        }
    }

    /// <summary>The arm's units, point by point.</summary>
    public int[] Units { get; }

    public int Count => _unitStarts.Length - 1;

    public double LargestMagnitude { get; }

    [MethodImpl(Lanes.Inline)]
    public Run Stratum(int stratum) => new(_stratumStarts[stratum], _stratumStarts[stratum + 1]);

    /// <summary>The positions in <see cref="Units"/> of the units at a point.</summary>
    [MethodImpl(Lanes.Inline)]
    public Run PositionsOf(int point) => new(_unitStarts[point], _unitStarts[point + 1]);

    /// <summary>The positions in <see cref="Units"/> of the units at a run of points.</summary>
    [MethodImpl(Lanes.Inline)]
    public Run PositionsOf(Run points) => new(_unitStarts[points.Start], _unitStarts[points.End]);

    /// <summary>A unit that has the point's coordinates.</summary>
    [MethodImpl(Lanes.Inline)]
    public int UnitAt(int point) => Units[_unitStarts[point]];

    /// <summary>Hashes each unit's coordinates, and returns the largest of all in absolute value.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double Scan(double[][] coordinates, int[] units, uint[] hashes, CancellationToken cancellation)
    {
        double largest = 0;
        foreach (double[] column in coordinates)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int position = 0; position < units.Length; position++)
            {
                // Adding zero gives −0 the bits of +0.
                double value = column[units[position]] + 0.0;
                if (!(Math.Abs(value) <= LargestCoordinate))
                {
                    throw new ArgumentException("Every coordinate must lie within ±1e150.", nameof(coordinates));
                }

                ulong bits = BitConverter.DoubleToUInt64Bits(value);
                hashes[position] = (uint)((((bits ^ (bits >> 32)) + hashes[position]) * 0x9E3779B97F4A7C15) >> 32);
                largest = Lanes.Max(largest, Math.Abs(value));
            }
        }

        return largest;
    }

    [MethodImpl(Lanes.Inline)]
    private static bool Coincide(double[][] coordinates, int unit, int other)
    {
        foreach (double[] column in coordinates)
        {
            if (column[unit] != column[other])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lists one unit for each point, and chains the point's other units to it.</summary>
    [MethodImpl(Lanes.Hot)]
    private int[] FindDistinct(double[][] coordinates, Arm arm, uint[] hashes, int[] nextDuplicate)
    {
        int[] units = arm.Units;
        int[] points = Arrays.Uninitialized<int>(units.Length);

        // A hash table for each stratum, at most half full. A slot holds the position of a point's first unit, or −1.
        int[] table = [];
        int count = 0;
        for (int stratum = 0; stratum < arm.StratumCount; stratum++)
        {
            Run run = arm.Stratum(stratum);
            int slots = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * run.Length));
            table = table.Length < slots ? Arrays.Uninitialized<int>(slots) : table;
            table.AsSpan(0, slots).Fill(-1);
            for (int position = run.Start; position < run.End; position++)
            {
                int unit = units[position];
                int slot = (int)((hashes[position] * (ulong)slots) >> 32);
                int first = table[slot];
                while (first >= 0 && !(hashes[first] == hashes[position] && Coincide(coordinates, units[first], unit)))
                {
                    slot = (slot + 1) & (slots - 1);
                    first = table[slot];
                }

                if (first < 0)
                {
                    table[slot] = position;
                    points[count++] = unit;
                    nextDuplicate[unit] = -1;
                }
                else
                {
                    nextDuplicate[unit] = nextDuplicate[units[first]];
                    nextDuplicate[units[first]] = unit;
                }
            }

            _stratumStarts[stratum + 1] = count;
        }

        return points;
    }
}
