using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PropensityMatching;

/// <summary>
/// A non-decreasing map from keys to buckets that parts the lowest key from the highest. The buckets are of equal
/// width, or else hold equally many of the doubles that could lie between the two.
/// </summary>
internal readonly struct SortBuckets
{
    private readonly bool _equalWidth;
    private readonly double _lowest;
    private readonly double _scale;
    private readonly ulong _lowestRank;
    private readonly int _shift;

    [MethodImpl(Lanes.Inline)]
    public SortBuckets(double lowest, double highest, int bucketCount, bool preferEqualWidth)
    {
        _lowest = lowest;
        _scale = (bucketCount - 0.5) / (highest - lowest);
        _equalWidth = preferEqualWidth && double.IsNormal(_scale);
        _lowestRank = Rank(lowest);
        int rangeBits = BitOperations.Log2(Rank(highest) - _lowestRank) + 1;
        _shift = Math.Max(0, rangeBits - BitOperations.Log2((uint)bucketCount));
    }

    [MethodImpl(Lanes.Inline)]
    public int Of(double key) =>
        _equalWidth ? Truncate((key - _lowest) * _scale) : (int)((Rank(key) - _lowestRank) >> _shift);

    [MethodImpl(Lanes.Inline)]
    private static int Truncate(double value) =>
        Sse2.IsSupported ? Sse2.ConvertToInt32WithTruncation(Vector128.CreateScalarUnsafe(value)) : (int)value;

    /// <summary>The key's place among all doubles. Adding zero gives −0 the place of +0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static ulong Rank(double key)
    {
        long bits = BitConverter.DoubleToInt64Bits(key + 0.0);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }
}
