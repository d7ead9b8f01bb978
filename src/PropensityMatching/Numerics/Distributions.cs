using MathNet.Numerics.Distributions;

namespace PropensityMatching;

/// <summary>Student's t, which with infinite degrees of freedom is the normal distribution.</summary>
internal static class Distributions
{
    // Beyond this the incomplete beta function loses more digits than the normal limit does.
    private const double PracticallyInfinite = 1e7;

    public static double Quantile(double probability, double degreesOfFreedom) =>
        degreesOfFreedom >= PracticallyInfinite
            ? Normal.InvCDF(0, 1, probability)
            : StudentT.InvCDF(0, 1, degreesOfFreedom, probability);

    public static double LowerTail(double statistic, double degreesOfFreedom) =>
        double.IsNaN(statistic) ? double.NaN
        : degreesOfFreedom >= PracticallyInfinite || double.IsInfinity(statistic) ? Normal.CDF(0, 1, statistic)
        : StudentT.CDF(0, 1, degreesOfFreedom, statistic);
}
