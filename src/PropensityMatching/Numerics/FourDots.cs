using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The products of one vector with four rows of a matrix, for which it is loaded only once.</summary>
internal static class FourDots
{
    public const int Count = 4;

    /// <summary>products[k] = Σ shared[i] × rows[k × stride + i]. The caller owns every span.</summary>
    [MethodImpl(Hot)]
    public static void Of(ReadOnlySpan<double> shared, ReadOnlySpan<double> rows, int stride, Span<double> products)
    {
        Debug.Assert(rows.Length >= (3 * stride) + shared.Length, "All four rows are as long as the vector.");
        ReadOnlySpan<double> first = rows[..shared.Length];
        ReadOnlySpan<double> second = rows.Slice(stride, shared.Length);
        ReadOnlySpan<double> third = rows.Slice(2 * stride, shared.Length);
        ReadOnlySpan<double> fourth = rows.Slice(3 * stride, shared.Length);
        Vector<double> a = default, b = a, c = a, d = a;
        int i = 0;
        for (; i <= shared.Length - Width; i += Width)
        {
            Vector<double> values = LoadWhole(shared, i);
            a = MultiplyAdd(values, LoadWhole(first, i), a);
            b = MultiplyAdd(values, LoadWhole(second, i), b);
            c = MultiplyAdd(values, LoadWhole(third, i), c);
            d = MultiplyAdd(values, LoadWhole(fourth, i), d);
        }

        products[0] = Vector.Sum(a);
        products[1] = Vector.Sum(b);
        products[2] = Vector.Sum(c);
        products[3] = Vector.Sum(d);
        for (; i < shared.Length; i++)
        {
            products[0] += shared[i] * first[i];
            products[1] += shared[i] * second[i];
            products[2] += shared[i] * third[i];
            products[3] += shared[i] * fourth[i];
        }
    }
}
