using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PropensityMatching;

/// <summary>
/// Squared distances from a query to a block of points or boxes, held one coordinate at a time. Each lane adds its own
/// squares in coordinate order and fuses nothing, so the sums are the same at any vector width. Rounding is monotone,
/// so the sum for a box never exceeds that for a point inside it. Each method writes the sums, and returns a bit for
/// each lane whose sum is within the bound.
/// </summary>
internal static class BlockDistances
{
    public const int Width = 16;

    /// <summary>The block holds <see cref="Width"/> values for each coordinate of the query.</summary>
    [MethodImpl(Lanes.Inline)]
    public static uint ToPoints(ReadOnlySpan<double> block, ReadOnlySpan<double> query, double bound, Span<double> sums)
    {
        Debug.Assert(block.Length >= Width * query.Length);
        if (!Vector512.IsHardwareAccelerated)
        {
            return ToPointsAtAnyWidth(block, query, bound, sums);
        }

        ref double values = ref MemoryMarshal.GetReference(block);
        Vector512<double> first = default;
        Vector512<double> second = default;
        foreach (double coordinate in query)
        {
            var here = Vector512.Create(coordinate);
            first += Square(here - Vector512.LoadUnsafe(ref values));
            second += Square(here - Vector512.LoadUnsafe(ref values, 8));
            values = ref Unsafe.Add(ref values, Width);
        }

        return Report(first, second, bound, sums);
    }

    /// <summary>The block holds, for each coordinate, <see cref="Width"/> lower ends and then as many upper.</summary>
    [MethodImpl(Lanes.Inline)]
    public static uint ToBoxes(ReadOnlySpan<double> block, ReadOnlySpan<double> query, double bound, Span<double> sums)
    {
        Debug.Assert(block.Length >= 2 * Width * query.Length);
        if (!Vector512.IsHardwareAccelerated)
        {
            return ToBoxesAtAnyWidth(block, query, bound, sums);
        }

        ref double ends = ref MemoryMarshal.GetReference(block);
        Vector512<double> first = default;
        Vector512<double> second = default;
        foreach (double coordinate in query)
        {
            var here = Vector512.Create(coordinate);
            first += SquaredGap(here, ref ends);
            second += SquaredGap(here, ref Unsafe.Add(ref ends, 8));
            ends = ref Unsafe.Add(ref ends, 2 * Width);
        }

        return Report(first, second, bound, sums);
    }

    /// <summary>A bit for each of a block's sums that is within the bound.</summary>
    [MethodImpl(Lanes.Inline)]
    public static uint Within(ReadOnlySpan<double> sums, double bound)
    {
        Debug.Assert(sums.Length >= Width);
        ref double values = ref MemoryMarshal.GetReference(sums);
        var limit = new Vector<double>(bound);
        uint within = 0;
        for (int lane = 0; lane < Width; lane += Vector<double>.Count)
        {
            within |= Lanes.Bits(Vector.LessThanOrEqual(Vector.LoadUnsafe(ref values, (nuint)lane), limit)) << lane;
        }

        return within;
    }

    [MethodImpl(Lanes.Innermost)]
    private static uint ToPointsAtAnyWidth(
        ReadOnlySpan<double> block, ReadOnlySpan<double> query, double bound, Span<double> sums)
    {
        uint within = 0;
        for (int lane = 0; lane < Width; lane += 2 * Vector<double>.Count)
        {
            ref double values = ref Unsafe.Add(ref MemoryMarshal.GetReference(block), lane);
            Vector<double> first = default;
            Vector<double> second = default;
            foreach (double coordinate in query)
            {
                var here = new Vector<double>(coordinate);
                first += Square(here - Vector.LoadUnsafe(ref values));
                second += Square(here - Vector.LoadUnsafe(ref values, (nuint)Vector<double>.Count));
                values = ref Unsafe.Add(ref values, Width);
            }

            within |= Report(first, second, bound, sums[lane..]) << lane;
        }

        return within;
    }

    [MethodImpl(Lanes.Innermost)]
    private static uint ToBoxesAtAnyWidth(
        ReadOnlySpan<double> block, ReadOnlySpan<double> query, double bound, Span<double> sums)
    {
        uint within = 0;
        for (int lane = 0; lane < Width; lane += 2 * Vector<double>.Count)
        {
            ref double ends = ref Unsafe.Add(ref MemoryMarshal.GetReference(block), lane);
            Vector<double> first = default;
            Vector<double> second = default;
            foreach (double coordinate in query)
            {
                var here = new Vector<double>(coordinate);
                first += SquaredGap(here, ref ends);
                second += SquaredGap(here, ref Unsafe.Add(ref ends, Vector<double>.Count));
                ends = ref Unsafe.Add(ref ends, 2 * Width);
            }

            within |= Report(first, second, bound, sums[lane..]) << lane;
        }

        return within;
    }

    [MethodImpl(Lanes.Inline)]
    private static uint Report(Vector512<double> first, Vector512<double> second, double bound, Span<double> sums)
    {
        first.CopyTo(sums);
        second.CopyTo(sums[8..]);
        var limit = Vector512.Create(bound);
        return (uint)(Vector512.LessThanOrEqual(first, limit).ExtractMostSignificantBits()
            | (Vector512.LessThanOrEqual(second, limit).ExtractMostSignificantBits() << 8));
    }

    [MethodImpl(Lanes.Inline)]
    private static uint Report(Vector<double> first, Vector<double> second, double bound, Span<double> sums)
    {
        first.CopyTo(sums);
        second.CopyTo(sums[Vector<double>.Count..]);
        var limit = new Vector<double>(bound);
        return Lanes.Bits(Vector.LessThanOrEqual(first, limit))
            | (Lanes.Bits(Vector.LessThanOrEqual(second, limit)) << Vector<double>.Count);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> SquaredGap(Vector512<double> here, ref double ends) =>
        Square(here - Lanes.Clamp(here, Vector512.LoadUnsafe(ref ends), Vector512.LoadUnsafe(ref ends, Width)));

    [MethodImpl(Lanes.Inline)]
    private static Vector<double> SquaredGap(Vector<double> here, ref double ends) =>
        Square(here - Lanes.Clamp(here, Vector.LoadUnsafe(ref ends), Vector.LoadUnsafe(ref ends, Width)));

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Square(Vector512<double> value) => value * value;

    [MethodImpl(Lanes.Inline)]
    private static Vector<double> Square(Vector<double> value) => value * value;
}
