using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PropensityMatching;

/// <summary>
/// The distributions behind intervals and tests. Degrees of freedom may be any positive number, or infinite, and a
/// small tail keeps its relative accuracy. An argument without meaning gives NaN.
/// </summary>
internal static class Distributions
{
    // Beyond this the incomplete beta function loses more digits than the normal limit does.
    private const double PracticallyInfinite = 1e7;

    // Beyond this many times √ν, the tail of t equals its leading power to the last digit.
    private const double FarTail = 1e9;

    private const int MostSteps = 50;

    /// <summary>The quantile of Student's t, which with infinite degrees of freedom is the normal's.</summary>
    public static double Quantile(double probability, double degreesOfFreedom)
    {
        if (!(degreesOfFreedom > 0 && probability is >= 0 and <= 1))
        {
            return double.NaN;
        }

        if (degreesOfFreedom >= PracticallyInfinite || probability is 0 or 0.5 or 1)
        {
            return Normal.InvCDF(0, 1, probability);
        }

        return probability < 0.5
            ? -CriticalValue(probability, degreesOfFreedom)
            : CriticalValue(1 - probability, degreesOfFreedom);
    }

    /// <summary>The chance that Student's t is at most the statistic.</summary>
    public static double LowerTail(double statistic, double degreesOfFreedom)
    {
        if (double.IsNaN(statistic) || !(degreesOfFreedom > 0))
        {
            return double.NaN;
        }

        if (degreesOfFreedom >= PracticallyInfinite || double.IsInfinity(statistic))
        {
            return Normal.CDF(0, 1, statistic);
        }

        double beyond = TailBeyond(Math.Abs(statistic), degreesOfFreedom);
        return statistic < 0 ? beyond : 1 - beyond;
    }

    /// <summary>The chance that chi-square exceeds the statistic: the p-value of a test.</summary>
    public static double ChiSquareUpperTail(double statistic, double degreesOfFreedom) =>
        double.IsNaN(statistic) || !(degreesOfFreedom > 0) ? double.NaN
        : statistic <= 0 ? 1
        : double.IsPositiveInfinity(statistic) ? 0
        : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2, statistic / 2);

    /// <summary>The chance that F exceeds the statistic. An infinite denominator makes the test chi-square's.</summary>
    public static double FUpperTail(double statistic, double numeratorFreedom, double denominatorFreedom)
    {
        if (double.IsNaN(statistic) || !(numeratorFreedom > 0 && denominatorFreedom > 0))
        {
            return double.NaN;
        }

        double chiSquare = numeratorFreedom * statistic;
        if (denominatorFreedom >= PracticallyInfinite || chiSquare <= 0 || double.IsInfinity(chiSquare))
        {
            return ChiSquareUpperTail(chiSquare, numeratorFreedom);
        }

        // The tail is I_x(a, b). Near 1 it is taken from 1 − x, which is computed without a subtraction.
        double a = denominatorFreedom / 2;
        double b = numeratorFreedom / 2;
        double x = denominatorFreedom / (denominatorFreedom + chiSquare);
        return x < (a + 1) / (a + b + 2)
            ? SpecialFunctions.BetaRegularized(a, b, x)
            : 1 - SpecialFunctions.BetaRegularized(b, a, chiSquare / (denominatorFreedom + chiSquare));
    }

    /// <summary>
    /// The value of F that leaves a tail above or below it. With an infinite denominator, F is a gamma with mean 1.
    /// </summary>
    public static double FQuantile(double tail, bool isUpper, double numeratorFreedom, double denominatorFreedom)
    {
        const double WidestLogarithm = 700;
        if (!(tail is > 0 and < 1 && numeratorFreedom > 0 && denominatorFreedom > 0))
        {
            return double.NaN;
        }

        double TailAt(double value) =>
            isUpper ? FUpperTail(value, numeratorFreedom, denominatorFreedom)
            : denominatorFreedom < PracticallyInfinite ? FUpperTail(1 / value, denominatorFreedom, numeratorFreedom)
            : SpecialFunctions.GammaLowerRegularized(numeratorFreedom / 2, numeratorFreedom * value / 2);
        double Excess(double logarithm) =>
            (isUpper ? -1 : 1) * (Math.Log(Math.Max(double.Epsilon, TailAt(Math.Exp(logarithm)))) - Math.Log(tail));
        double spread = Math.Sqrt((2 / numeratorFreedom) + (2 / denominatorFreedom));
        return Math.Exp(Roots.OfRising(Excess, start: 0, step: spread, WidestLogarithm));
    }

    private static double TailBeyond(double t, double freedom)
    {
        double scaled = t / Math.Sqrt(freedom);
        return scaled > FarTail
            ? Math.Exp(LogPowerFactor(freedom) - (freedom * Math.Log(scaled)))
            : FUpperTail(t * t, 1, freedom) / 2;
    }

    /// <summary>log c, where c (t / √ν)^−ν is the limit of the tail of t, and always above it.</summary>
    private static double LogPowerFactor(double freedom) =>
        -Math.Log(freedom) - SpecialFunctions.BetaLn(freedom / 2, 0.5);

    /// <summary>
    /// The t that leaves a tail below one half. The log of the tail is concave in log t, so on those scales Newton's
    /// method passes the root at most once, and then descends on it.
    /// </summary>
    private static double CriticalValue(double tail, double freedom)
    {
        double logFactor = LogPowerFactor(freedom);
        double upperBound = Math.Sqrt(freedom) * Math.Exp((logFactor - Math.Log(tail)) / freedom);
        if (upperBound > FarTail * Math.Sqrt(freedom))
        {
            return upperBound;
        }

        double t = -Normal.InvCDF(0, 1, tail);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            double beyond = TailBeyond(t, freedom);
            double logKernel = -(freedom + 1) / 2 * Math.Log(1 + (t * t / freedom));
            double density = Math.Sqrt(freedom) * Math.Exp(logFactor + logKernel);
            double step = Math.Log(beyond / tail) * beyond / (t * density);
            t = Math.Min(upperBound, t * Math.Exp(step));

            // The error that remains is about the square of the last step.
            if (Math.Abs(step) < 1e-7)
            {
                break;
            }
        }

        return t;
    }
}
