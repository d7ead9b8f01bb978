using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>A column of a penalised model, dense or sparse. Its arrays are shared, so never write to them.</summary>
/// <param name="Rows">The rows in which it is not zero, ascending; null for a dense column.</param>
/// <param name="Values">Its values in those rows; null when all are 1.</param>
internal readonly record struct Predictor(int[]? Rows, double[]? Values)
{
    /// <summary>How many values are stored.</summary>
    public int Count => Rows?.Length ?? Values!.Length;

    public static Predictor Dense(double[] values) => new(null, values);

    public static Predictor Of(DesignColumn column) =>
        column.IsSparse ? new Predictor(column.Sparse.Rows, column.Sparse.Values) : Dense(column.Dense);

    [MethodImpl(Inline)]
    public int RowAt(int entry) => Rows is null ? entry : Rows[entry];

    [MethodImpl(Inline)]
    public double ValueAt(int entry) => Values is null ? 1 : Values[entry];

    /// <summary>Σ x × other.</summary>
    [MethodImpl(Hot)]
    public double Dot(double[] other)
    {
        if (Rows is not int[] rows)
        {
            return Vectors.Dot(Values, other);
        }

        // Two sums, so that an addition need not wait for the one before.
        double even = 0;
        double odd = 0;
        int entry = 0;
        for (; entry < rows.Length - 1; entry += 2)
        {
            even += ValueAt(entry) * other[rows[entry]];
            odd += ValueAt(entry + 1) * other[rows[entry + 1]];
        }

        return even + odd + (entry < rows.Length ? ValueAt(entry) * other[rows[entry]] : 0);
    }

    /// <summary>Σ x × other, for as many other columns at once as a vector has lanes.</summary>
    [MethodImpl(Hot)]
    public Vector<double> Dot(Vector<double>[] others)
    {
        int count = Count;
        Debug.Assert(count == 0 || RowAt(count - 1) < others.Length, "The rows ascend, so the last is the largest.");
        ref Vector<double> first = ref MemoryMarshal.GetArrayDataReference(others);
        Vector<double> even = default;
        Vector<double> odd = default;
        int entry = 0;
        for (; entry < count - 1; entry += 2)
        {
            even = MultiplyAdd(Lanes.Of(ValueAt(entry)), Unsafe.Add(ref first, RowAt(entry)), even);
            odd = MultiplyAdd(Lanes.Of(ValueAt(entry + 1)), Unsafe.Add(ref first, RowAt(entry + 1)), odd);
        }

        return entry < count ? even + odd + (others[RowAt(entry)] * ValueAt(entry)) : even + odd;
    }

    /// <summary>sum += factor × x.</summary>
    [MethodImpl(Hot)]
    public void AddTo(double[] sum, double factor)
    {
        if (Rows is not int[] rows)
        {
            Vectors.AddMultiple(sum, factor, Values, sum);
            return;
        }

        for (int entry = 0; entry < rows.Length; entry++)
        {
            sum[rows[entry]] += factor * ValueAt(entry);
        }
    }

    /// <summary>The standard deviation under weights that sum to 1; zero if it is only rounding error.</summary>
    [MethodImpl(Hot)]
    public double Deviation(double[] weights)
    {
        double mean = Dot(weights);
        double meanSquare = Values is null ? mean : 0;
        for (int entry = 0; entry < Values?.Length; entry++)
        {
            meanSquare += weights[RowAt(entry)] * Values[entry] * Values[entry];
        }

        double variance = meanSquare - (mean * mean);
        return variance > 1e-10 * meanSquare ? Math.Sqrt(variance) : 0;
    }

    /// <summary>The values in the given rows, which ascend.</summary>
    [MethodImpl(Hot)]
    public void Gather(ReadOnlySpan<int> rows, Span<double> values)
    {
        if (Rows is not int[] own)
        {
            for (int index = 0; index < rows.Length; index++)
            {
                values[index] = Values![rows[index]];
            }

            return;
        }

        int entry = 0;
        for (int index = 0; index < rows.Length; index++)
        {
            while (entry < own.Length && own[entry] < rows[index])
            {
                entry++;
            }

            values[index] = entry < own.Length && own[entry] == rows[index] ? ValueAt(entry) : 0;
        }
    }
}
