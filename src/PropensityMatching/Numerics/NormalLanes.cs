using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The standard normal distribution on vectors, with full relative accuracy in the tails.</summary>
internal static class NormalLanes
{
    private const double Knee = 4;

    // Mills' ratio over t = Knee / (Knee + x) is smooth on the whole half line, so one short series covers it.
    private static readonly double[] MillsSeries = FitMillsSeries();

    [MethodImpl(Inline)]
    public static Vector<double> Density(Vector<double> x) => Exp(Of(-0.5) * x * x) * Of(Constants.InvSqrt2Pi);

    /// <summary>(1 − Φ(x)) / φ(x) for x ≥ 0.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> MillsRatio(Vector<double> x)
    {
        double[] series = MillsSeries;
        Vector<double> t = Of(Knee) / (Of(Knee) + x);

        // Clenshaw's recurrence at 2t − 1, two degrees to a turn so that its two terms need not be swapped.
        Vector<double> twice = MultiplyAdd(t, Of(4), Of(-2));
        Vector<double> current = default;
        Vector<double> previous = default;
        for (int degree = series.Length - 1; degree > 1; degree -= 2)
        {
            previous = MultiplyAdd(twice, current, Of(series[degree]) - previous);
            current = MultiplyAdd(twice, previous, Of(series[degree - 1]) - current);
        }

        return t * MultiplyAdd(twice * Of(0.5), current, Of(series[0]) - previous);
    }

    /// <summary>Φ(x).</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Distribution(Vector<double> x)
    {
        Vector<double> tail = Density(x) * MillsRatio(Vector.Abs(x));
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), tail, Of(1) - tail);
    }

    private static double[] FitMillsSeries()
    {
        var interpolation = new Chebyshev(nodeCount: 21);
        double[] values = new double[interpolation.Nodes.Length];
        for (int node = 0; node < values.Length; node++)
        {
            double t = (interpolation.Nodes[node] + 1) / 2;
            values[node] = MillsRatio((Knee / t) - Knee) / t;
        }

        double[] series = new double[values.Length];
        interpolation.Fit(values, series);
        return series;
    }

    private static double MillsRatio(double x)
    {
        if (x < 3)
        {
            return SpecialFunctions.Erfc(x / Constants.Sqrt2) / 2 * Math.Exp(x * x / 2) * Constants.Sqrt2Pi;
        }

        // Laplace's continued fraction.
        double fraction = x;
        for (int depth = 100; depth > 0; depth--)
        {
            fraction = x + (depth / fraction);
        }

        return 1 / fraction;
    }
}
