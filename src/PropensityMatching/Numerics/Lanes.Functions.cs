using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

// The exponential and the logarithm. They omit the special cases that the framework's handle, so that they inline.
internal static partial class Lanes
{
    private const double Log2OfE = 1.4426950408889634;

    // ln 2 in two parts, the first short enough for its multiples to be exact.
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;

    // Adding 1.5 × 2^52 rounds to an integer and leaves it in the low bits.
    private const double Rounder = 6755399441055744.0;

    /// <summary>e^x to a few units in the last place. x is held within ±300, so that products stay normal.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Split x into power × ln 2 + r, so that e^x = 2^power × e^r.
        x = Min(Max(x, Of(-300)), Of(300));
        Vector<double> shifted = MultiplyAdd(x, Of(Log2OfE), Of(Rounder));
        Vector<double> power = shifted - Of(Rounder);
        Vector<double> r = MultiplyAdd(power, Of(-Ln2Low), MultiplyAdd(power, Of(-Ln2High), x));

        // Taylor series on |r| ≤ ln 2 / 2, in two chains to halve the latency.
        Vector<double> square = r * r;
        Vector<double> even = MultiplyAdd(square, Of(1.0 / 479001600), Of(1.0 / 3628800));
        Vector<double> odd = MultiplyAdd(square, Of(1.0 / 39916800), Of(1.0 / 362880));
        even = MultiplyAdd(square, even, Of(1.0 / 40320));
        odd = MultiplyAdd(square, odd, Of(1.0 / 5040));
        even = MultiplyAdd(square, even, Of(1.0 / 720));
        odd = MultiplyAdd(square, odd, Of(1.0 / 120));
        even = MultiplyAdd(square, even, Of(1.0 / 24));
        odd = MultiplyAdd(square, odd, Of(1.0 / 6));
        even = MultiplyAdd(square, even, Of(0.5));
        Vector<double> series = MultiplyAdd(square, MultiplyAdd(r, odd, even), r) + Of(1);

        // Adding to the exponent's bits multiplies by 2^power.
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << 52));
    }

    /// <summary>The natural logarithm of positive normal numbers.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Log(Vector<double> x)
    {
        // Split x into 2^power × m with m in [√½, √2), then log m = 2 atanh((m − 1) / (m + 1)).
        Vector<long> bits = Vector.AsVectorInt64(x);
        Vector<long> biased = (bits + new Vector<long>(0x3FF0000000000000 - 0x3FE6A09E667F3BCD)) >>> 52;
        Vector<double> m = Vector.AsVectorDouble(bits - ((biased - new Vector<long>(1023)) << 52));
        Vector<double> power = Vector.AsVectorDouble(biased + Vector.AsVectorInt64(Of(Rounder))) - Of(Rounder + 1023);

        // atanh s = s + s³/3 + s⁵/5 + …
        Vector<double> s = (m - Of(1)) / (m + Of(1));
        Vector<double> square = s * s;
        Vector<double> series = MultiplyAdd(square, Of(2.0 / 19), Of(2.0 / 17));
        series = MultiplyAdd(square, series, Of(2.0 / 15));
        series = MultiplyAdd(square, series, Of(2.0 / 13));
        series = MultiplyAdd(square, series, Of(2.0 / 11));
        series = MultiplyAdd(square, series, Of(2.0 / 9));
        series = MultiplyAdd(square, series, Of(2.0 / 7));
        series = MultiplyAdd(square, series, Of(2.0 / 5));
        series = MultiplyAdd(square, series, Of(2.0 / 3));
        series = MultiplyAdd(square, series, Of(2));
        return MultiplyAdd(power, Of(Ln2High + Ln2Low), s * series);
    }
}
