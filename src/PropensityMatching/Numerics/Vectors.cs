using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Whole-column arithmetic for the replicate loops. Operands are at least as long as the result, and may alias.
/// </summary>
internal static class Vectors
{
    public static double[] Filled(int length, double value)
    {
        double[] values = Arrays.Uninitialized<double>(length);
        Array.Fill(values, value);
        return values;
    }

    /// <summary>A jagged array of zeros.</summary>
    public static double[][] Zeros(int count, int length)
    {
        var arrays = new double[count][];
        for (int index = 0; index < count; index++)
        {
            arrays[index] = Arrays.Zeroed<double>(length);
        }

        return arrays;
    }

    /// <summary>result[i] = values[indexes[i]].</summary>
    [MethodImpl(Innermost)]
    public static void Gather<T>(T[] values, int[] indexes, T[] result)
    {
        for (int i = 0; i < indexes.Length; i++)
        {
            result[i] = values[indexes[i]];
        }
    }

    /// <summary>Whether each value is 1.</summary>
    [MethodImpl(Hot)]
    public static bool[] AreOne(ReadOnlySpan<double> values)
    {
        // A comparison of doubles would branch on the answer, and one of their bits does not.
        long one = BitConverter.DoubleToInt64Bits(1);
        bool[] flags = Arrays.Uninitialized<bool>(values.Length);
        for (int i = 0; i < flags.Length; i++)
        {
            flags[i] = BitConverter.DoubleToInt64Bits(values[i]) == one;
        }

        return flags;
    }

    /// <summary>Whether every value is 0 or 1.</summary>
    [MethodImpl(Hot)]
    public static bool IsBinary(ReadOnlySpan<double> values)
    {
        Vector<double> departures = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            departures += Vector.Abs(Load(values, i) * (Load(values, i) - Of(1)));
        }

        return Vector.Sum(departures) == 0;
    }

    public static double Sum(ReadOnlySpan<double> values) => Total(values, values, new Scaled(0, 1));

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        Total(left, right, new Product());

    /// <summary>Σ weight × (value − centre)².</summary>
    public static double SquaresAbout(double centre, ReadOnlySpan<double> values, ReadOnlySpan<double> weights) =>
        Total(values, weights, new WeightedSquare(centre));

    /// <summary>The least and the greatest of one or more values, none of which is NaN.</summary>
    [MethodImpl(Hot)]
    public static void Range(ReadOnlySpan<double> values, out double lowest, out double highest)
    {
        Vector<double> low = Of(values[0]);
        Vector<double> high = low;
        int i = 0;
        for (; i <= values.Length - Width; i += Width)
        {
            low = Min(low, LoadWhole(values, i));
            high = Max(high, LoadWhole(values, i));
        }

        lowest = low[0];
        highest = high[0];
        for (int lane = 1; lane < Width; lane++)
        {
            lowest = Min(lowest, low[lane]);
            highest = Max(highest, high[lane]);
        }

        foreach (double value in values[i..])
        {
            lowest = Min(lowest, value);
            highest = Max(highest, value);
        }
    }

    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product) =>
        Map(left, right, product, new Product());

    /// <summary>sum = addend + factor × values.</summary>
    public static void AddMultiple(
        ReadOnlySpan<double> addend,
        double factor,
        ReadOnlySpan<double> values,
        Span<double> sum) => Map(addend, values, sum, new PlusMultiple(factor));

    /// <summary>sums += factor × left × right.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddProducts(
        Span<double> sums, double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int i = 0; i < sums.Length; i += Lanes.Width)
        {
            Vector<double> scaled = Lanes.Of(factor) * Lanes.Load(left, i);
            Lanes.Store(Lanes.MultiplyAdd(scaled, Lanes.Load(right, i), Lanes.Load(sums, i)), sums, i);
        }
    }

    /// <summary>result = (values − centre) × scale.</summary>
    public static void Rescale(ReadOnlySpan<double> values, double centre, double scale, Span<double> result) =>
        Map(values, values, result, new Scaled(centre, scale));

    /// <summary>result = values × scale, in single precision.</summary>
    [MethodImpl(Hot)]
    public static void Narrow(ReadOnlySpan<double> values, double scale, Span<float> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (float)(values[i] * scale);
        }
    }

    public static void Exponentiate(ReadOnlySpan<double> values, Span<double> result) =>
        Map(values, values, result, new Exponential());

    /// <summary>result = log(p / (1 − p)) for p strictly between 0 and 1.</summary>
    public static void Logit(ReadOnlySpan<double> probabilities, Span<double> result) =>
        Map(probabilities, probabilities, result, new LogOdds());

    // The slices check the lengths once, so that the loop need not.
    [MethodImpl(Innermost | MethodImplOptions.NoInlining)]
    private static void Map<T>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, T operation)
        where T : struct, IOperation
    {
        left = left[..result.Length];
        right = right[..result.Length];
        int i = 0;
        for (; i <= result.Length - Width; i += Width)
        {
            StoreWhole(operation.Of(LoadWhole(left, i), LoadWhole(right, i)), result, i);
        }

        if (i < result.Length)
        {
            Store(operation.Of(Load(left, i), Load(right, i)), result, i);
        }
    }

    // The operation must give zero for the zeros that pad the last vectors.
    [MethodImpl(Innermost | MethodImplOptions.NoInlining)]
    private static double Total<T>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, T operation)
        where T : struct, IOperation
    {
        right = right[..left.Length];

        // Two running sums, so that each addition need not wait for the last.
        Vector<double> first = default;
        Vector<double> second = default;
        int i = 0;
        for (; i <= left.Length - (2 * Width); i += 2 * Width)
        {
            first += operation.Of(LoadWhole(left, i), LoadWhole(right, i));
            second += operation.Of(LoadWhole(left, i + Width), LoadWhole(right, i + Width));
        }

        for (; i < left.Length; i += Width)
        {
            first += operation.Of(Load(left, i), Load(right, i));
        }

        return Vector.Sum(first + second);
    }

    /// <summary>Operations are structs, so that each gets a loop of its own with the operation inlined.</summary>
    private interface IOperation
    {
        Vector<double> Of(Vector<double> left, Vector<double> right);
    }

    private readonly struct Product : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) => left * right;
    }

    private readonly struct Scaled(double centre, double scale) : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) => (left - Lanes.Of(centre)) * scale;
    }

    private readonly struct PlusMultiple(double factor) : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) =>
            MultiplyAdd(Lanes.Of(factor), right, left);
    }

    private readonly struct WeightedSquare(double centre) : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) =>
            (left - Lanes.Of(centre)) * right * (left - Lanes.Of(centre));
    }

    private readonly struct Exponential : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) => Exp(left);
    }

    private readonly struct LogOdds : IOperation
    {
        [MethodImpl(Inline)]
        public Vector<double> Of(Vector<double> left, Vector<double> right) => Log(left / (Vector<double>.One - left));
    }
}
