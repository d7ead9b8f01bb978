using MathNet.Numerics.Distributions;

namespace PropensityMatching.Simulations;

/// <summary>One covariate, as a function of a standard normal variable.</summary>
/// <param name="Value">What the data holds.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Deviation">Its standard deviation.</param>
internal sealed record CovariateLaw(Func<double, double> Value, double Mean, double Deviation)
{
    public static CovariateLaw Draw(CovariateKind kind, int position, Draws draws) => (kind, position % 3) switch
    {
        (CovariateKind.Codes, _) => Binary(draws.LogUniform(0.03, 0.15)),
        (CovariateKind.Skewed, _) or (CovariateKind.Mixed, 1) => Lognormal(draws.LogUniform(0.4, 0.9)),
        (CovariateKind.Mixed, 2) => Binary(draws.LogUniform(0.1, 0.5)),
        _ => new(normal => normal, 0, 1),
    };

    public double Standardize(double value) => (value - Mean) / Deviation;

    private static CovariateLaw Binary(double share)
    {
        double cut = Normal.InvCDF(0, 1, 1 - share);
        return new(normal => normal > cut ? 1 : 0, share, Math.Sqrt(share * (1 - share)));
    }

    private static CovariateLaw Lognormal(double spread)
    {
        double mean = Math.Exp(spread * spread / 2);
        return new(normal => Math.Exp(spread * normal), mean, mean * Math.Sqrt((mean * mean) - 1));
    }
}
