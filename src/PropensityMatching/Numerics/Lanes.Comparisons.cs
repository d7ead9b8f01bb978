using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PropensityMatching;

// Comparisons in one instruction, for values that are never NaN. The plain minima and maxima spend several more on
// NaN and the sign of zero.
internal static partial class Lanes
{
    [MethodImpl(Inline)]
    public static double Max(double left, double right) =>
        Sse2.IsSupported
            ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(left), Vector128.CreateScalarUnsafe(right)).ToScalar()
            : Math.Max(left, right);

    [MethodImpl(Inline)]
    public static double Min(double left, double right) =>
        Sse2.IsSupported
            ? Sse2.MinScalar(Vector128.CreateScalarUnsafe(left), Vector128.CreateScalarUnsafe(right)).ToScalar()
            : Math.Min(left, right);

    [MethodImpl(Inline)]
    public static Vector<double> Max(Vector<double> left, Vector<double> right) =>
        IsAvx ? Avx.Max(left.AsVector256(), right.AsVector256()).AsVector() : Vector.Max(left, right);

    [MethodImpl(Inline)]
    public static Vector<double> Min(Vector<double> left, Vector<double> right) =>
        IsAvx ? Avx.Min(left.AsVector256(), right.AsVector256()).AsVector() : Vector.Min(left, right);

    [MethodImpl(Inline)]
    public static Vector<double> Clamp(Vector<double> value, Vector<double> low, Vector<double> high) =>
        Min(Max(value, low), high);

    [MethodImpl(Inline)]
    public static Vector512<double> Clamp(Vector512<double> value, Vector512<double> low, Vector512<double> high) =>
#if NET9_0_OR_GREATER
        Vector512.MinNative(Vector512.MaxNative(value, low), high);
#else
        Vector512.Min(Vector512.Max(value, low), high);
#endif

    /// <summary>A bit for each lane of a comparison that is true.</summary>
    [MethodImpl(Inline)]
    public static uint Bits(Vector<long> comparison) => Vector<long>.Count switch
    {
        2 => comparison.AsVector128().ExtractMostSignificantBits(),
        4 => comparison.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)comparison.AsVector512().ExtractMostSignificantBits(),
    };
}
