using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Matrix products on one tile of <see cref="Regressors"/>. Every per-row span holds a whole tile's rows, and is zero
/// past the last row. Columns go in groups, so that enough sums are in flight; a short group repeats the last column.
/// The caller owns every span. Each is sliced to a whole tile before its unchecked loads, which so stay within it.
/// T is double or float.
/// </summary>
internal static class TileKernels
{
    private const int Rows = Regressors.TileRows;

    /// <summary>combination = X × coefficients.</summary>
    [MethodImpl(Innermost)]
    public static void Combine<T>(ReadOnlySpan<T> tile, ReadOnlySpan<T> coefficients, Span<T> combination)
    {
        ref T first = ref MemoryMarshal.GetReference(tile[..(coefficients.Length * Rows)]);
        ref T target = ref MemoryMarshal.GetReference(combination[..Rows]);
        nuint width = (nuint)Vector<T>.Count;
        Debug.Assert(Rows % (4 * width) == 0, "A tile holds whole groups of vectors.");
        for (nuint row = 0; row < Rows; row += 4 * width)
        {
            Vector<T> a = new(coefficients[0]), b = a, c = a, d = a;
            ref T x = ref Unsafe.Add(ref first, row);
            for (int column = 1; column < coefficients.Length; column++)
            {
                x = ref Unsafe.Add(ref x, Rows);
                Vector<T> coefficient = new(coefficients[column]);
                a = MultiplyAdd(coefficient, Vector.LoadUnsafe(ref x), a);
                b = MultiplyAdd(coefficient, Vector.LoadUnsafe(ref x, width), b);
                c = MultiplyAdd(coefficient, Vector.LoadUnsafe(ref x, 2 * width), c);
                d = MultiplyAdd(coefficient, Vector.LoadUnsafe(ref x, 3 * width), d);
            }

            a.StoreUnsafe(ref target, row);
            b.StoreUnsafe(ref target, row + width);
            c.StoreUnsafe(ref target, row + (2 * width));
            d.StoreUnsafe(ref target, row + (3 * width));
        }
    }

    /// <summary>totals += Xᵀ × values.</summary>
    [MethodImpl(Innermost)]
    public static void AddProducts<T>(ReadOnlySpan<T> tile, ReadOnlySpan<T> values, Span<double> totals)
    {
        ref T value = ref MemoryMarshal.GetReference(values[..Rows]);
        nuint width = (nuint)Vector<T>.Count;
        Debug.Assert(Rows % (2 * width) == 0, "A tile holds whole pairs of vectors.");
        int last = totals.Length - 1;
        for (int column = 0; column <= last; column += 4)
        {
            ref T x0 = ref Column(tile, column, last), x1 = ref Column(tile, column + 1, last);
            ref T x2 = ref Column(tile, column + 2, last), x3 = ref Column(tile, column + 3, last);
            Vector<T> a0 = default, a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
            for (nuint row = 0, next = width; row < Rows; row += 2 * width, next += 2 * width)
            {
                Vector<T> u = Vector.LoadUnsafe(ref value, row), v = Vector.LoadUnsafe(ref value, next);
                a0 = MultiplyAdd(u, Vector.LoadUnsafe(ref x0, row), a0);
                b0 = MultiplyAdd(v, Vector.LoadUnsafe(ref x0, next), b0);
                a1 = MultiplyAdd(u, Vector.LoadUnsafe(ref x1, row), a1);
                b1 = MultiplyAdd(v, Vector.LoadUnsafe(ref x1, next), b1);
                a2 = MultiplyAdd(u, Vector.LoadUnsafe(ref x2, row), a2);
                b2 = MultiplyAdd(v, Vector.LoadUnsafe(ref x2, next), b2);
                a3 = MultiplyAdd(u, Vector.LoadUnsafe(ref x3, row), a3);
                b3 = MultiplyAdd(v, Vector.LoadUnsafe(ref x3, next), b3);
            }

            Add(totals[column..], a0 + b0, a1 + b1, a2 + b2, a3 + b3);
        }
    }

    /// <summary>The lower triangle of gram += Xᵀ × diag(weights) × X, where gram's rows are stride apart.</summary>
    [MethodImpl(Innermost)]
    public static void AddGram(ReadOnlySpan<double> tile, ReadOnlySpan<double> weights, Span<double> gram, int stride)
    {
        ref double weight = ref MemoryMarshal.GetReference(weights[..Rows]);
        int size = tile.Length / Rows;
        Debug.Assert(Rows % Width == 0 && size <= stride, "A tile holds whole vectors, and fits the matrix.");
        int last = size - 1;
        for (int outer = 0; outer <= last; outer += 2)
        {
            ref double y0 = ref Column(tile, outer, last), y1 = ref Column(tile, outer + 1, last);
            for (int inner = 0; inner <= outer; inner += 4)
            {
                ref double x0 = ref Column(tile, inner, last), x1 = ref Column(tile, inner + 1, last);
                ref double x2 = ref Column(tile, inner + 2, last), x3 = ref Column(tile, inner + 3, last);
                Vector<double> a0 = default, a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
                for (nuint row = 0; row < Rows; row += (nuint)Width)
                {
                    Vector<double> w = Vector.LoadUnsafe(ref weight, row);
                    Vector<double> u = w * Vector.LoadUnsafe(ref y0, row), v = w * Vector.LoadUnsafe(ref y1, row);
                    Vector<double> x = Vector.LoadUnsafe(ref x0, row);
                    a0 = MultiplyAdd(u, x, a0);
                    b0 = MultiplyAdd(v, x, b0);
                    x = Vector.LoadUnsafe(ref x1, row);
                    a1 = MultiplyAdd(u, x, a1);
                    b1 = MultiplyAdd(v, x, b1);
                    x = Vector.LoadUnsafe(ref x2, row);
                    a2 = MultiplyAdd(u, x, a2);
                    b2 = MultiplyAdd(v, x, b2);
                    x = Vector.LoadUnsafe(ref x3, row);
                    a3 = MultiplyAdd(u, x, a3);
                    b3 = MultiplyAdd(v, x, b3);
                }

                Add(gram.Slice((outer * stride) + inner, size - inner), a0, a1, a2, a3);
                if (outer < last)
                {
                    Add(gram.Slice(((outer + 1) * stride) + inner, size - inner), b0, b1, b2, b3);
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static ref T Column<T>(ReadOnlySpan<T> tile, int column, int last) =>
        ref MemoryMarshal.GetReference(tile.Slice(Math.Min(column, last) * Rows, Rows));

    [MethodImpl(Inline)]
    private static void Add<T>(Span<double> totals, Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d)
    {
        totals[0] += Sum(a);
        if (totals.Length > 1)
        {
            totals[1] += Sum(b);
        }

        if (totals.Length > 2)
        {
            totals[2] += Sum(c);
        }

        if (totals.Length > 3)
        {
            totals[3] += Sum(d);
        }
    }

    [MethodImpl(Inline)]
    private static double Sum<T>(Vector<T> vector) =>
        typeof(T) == typeof(float) ? Vector.Sum(vector.As<T, float>()) : Vector.Sum(vector.As<T, double>());
}
