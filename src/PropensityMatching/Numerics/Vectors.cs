using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Whole-column arithmetic for the replicate loops. Operands have equal lengths and may alias.</summary>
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
    [MethodImpl(Hot)]
    public static void Gather<T>(T[] values, int[] indexes, T[] result)
        where T : unmanaged
    {
        for (int i = 0; i < indexes.Length; i++)
        {
            result[i] = values[indexes[i]];
        }
    }

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> first = default, second = default;
        for (int i = 0; i < values.Length; i += 2 * Width)
        {
            first += Load(values, i);
            second += Load(values, i + Width);
        }

        return Vector.Sum(first + second);
    }

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> first = default, second = default;
        for (int i = 0; i < left.Length; i += 2 * Width)
        {
            first = MultiplyAdd(Load(left, i), Load(right, i), first);
            second = MultiplyAdd(Load(left, i + Width), Load(right, i + Width), second);
        }

        return Vector.Sum(first + second);
    }

    /// <summary>Σ weight × (value − centre)².</summary>
    [MethodImpl(Hot)]
    public static double SquaresAbout(double centre, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Vector<double> sum = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> deviation = Load(values, i) - Of(centre);
            sum = MultiplyAdd(deviation * Load(weights, i), deviation, sum);
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product)
    {
        for (int i = 0; i < product.Length; i += Width)
        {
            Store(Load(left, i) * Load(right, i), product, i);
        }
    }

    /// <summary>sum = addend + factor × values.</summary>
    [MethodImpl(Hot)]
    public static void AddMultiple(
        ReadOnlySpan<double> addend, double factor, ReadOnlySpan<double> values, Span<double> sum)
    {
        for (int i = 0; i < sum.Length; i += Width)
        {
            Store(MultiplyAdd(Of(factor), Load(values, i), Load(addend, i)), sum, i);
        }
    }

    /// <summary>result = (values − centre) × scale.</summary>
    [MethodImpl(Hot)]
    public static void Rescale(ReadOnlySpan<double> values, double centre, double scale, Span<double> result)
    {
        for (int i = 0; i < result.Length; i += Width)
        {
            Store((Load(values, i) - Of(centre)) * Of(scale), result, i);
        }
    }

    [MethodImpl(Hot)]
    public static void Exponentiate(ReadOnlySpan<double> values, Span<double> result)
    {
        for (int i = 0; i < result.Length; i += Width)
        {
            Store(Exp(Load(values, i)), result, i);
        }
    }

    /// <summary>result = log(p / (1 − p)) for p strictly between 0 and 1.</summary>
    [MethodImpl(Hot)]
    public static void Logit(ReadOnlySpan<double> probabilities, Span<double> result)
    {
        for (int i = 0; i < result.Length; i += Width)
        {
            Vector<double> probability = Load(probabilities, i);
            Store(Log(probability / (Of(1) - probability)), result, i);
        }
    }
}
