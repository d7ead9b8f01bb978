using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The shift and scale that give a column mean 0 and variance 1 (denominator n − 1).</summary>
/// <param name="Centre">The mean.</param>
/// <param name="Scale">One over the standard deviation; 0 for a column that is constant but for rounding.</param>
internal readonly record struct Standardization(double Centre, double Scale)
{
    private const double RoundingNoise = 1e-14;

    // Beyond these sizes, squares overflow or underflow.
    private const double LargestSafe = 1e120;
    private const double SmallestSafe = 1e-120;

    public static Standardization Of(ReadOnlySpan<double> values)
    {
        Standardization direct = OfModerate(values);
        if (direct.Scale is > SmallestSafe and < LargestSafe)
        {
            return direct;
        }

        double size = Math.Abs(TensorPrimitives.MaxMagnitude(values));
        if (!double.IsNormal(size) || size is > SmallestSafe and < LargestSafe)
        {
            return direct;
        }

        double[] shrunk = new double[values.Length];
        Vectors.Rescale(values, 0, 1 / size, shrunk);
        Standardization ofShrunk = OfModerate(shrunk);
        return new(ofShrunk.Centre * size, ofShrunk.Scale / size);
    }

    /// <summary>A standardized copy of a column.</summary>
    public static double[] Apply(double[] values)
    {
        Standardization standardization = Of(values);
        double[] result = Arrays.Uninitialized<double>(values.Length);
        Vectors.Rescale(values, standardization.Centre, standardization.Scale, result);
        return result;
    }

    [MethodImpl(Hot)]
    private static Standardization OfModerate(ReadOnlySpan<double> values)
    {
        // Summing about the first value keeps one pass accurate for columns far from zero.
        double origin = values[0];
        Vector<double> sums = default;
        Vector<double> squareSums = default;
        int i = 0;
        for (; i <= values.Length - Width; i += Width)
        {
            Vector<double> deviation = Load(values, i) - Lanes.Of(origin);
            sums += deviation;
            squareSums = MultiplyAdd(deviation, deviation, squareSums);
        }

        double sum = Vector.Sum(sums);
        double squares = Vector.Sum(squareSums);
        for (; i < values.Length; i++)
        {
            sum += values[i] - origin;
            squares += (values[i] - origin) * (values[i] - origin);
        }

        double mean = origin + (sum / values.Length);
        double squaresAboutMean = Math.Max(0, squares - (sum * sum / values.Length));
        double spread = Math.Sqrt(squaresAboutMean / Math.Max(1, values.Length - 1));
        return new(mean, spread > RoundingNoise * Math.Abs(mean) ? 1 / spread : 0);
    }
}
