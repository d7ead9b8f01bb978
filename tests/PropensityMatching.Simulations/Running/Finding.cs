namespace PropensityMatching.Simulations;

/// <summary>What one sample gave: the library's effect, or that of a variant built on its estimates.</summary>
internal sealed record Finding(double Estimate, double StandardError, double Lower, double Upper)
{
    private const double NormalQuantile = 1.959964;

    public static implicit operator Finding(Effect effect) =>
        new(effect.Estimate, effect.StandardError, effect.Lower, effect.Upper);

    /// <summary>An estimate with the interval of ±1.96 standard errors.</summary>
    public static Finding Normal(double estimate, double standardError) => new(
        estimate,
        standardError,
        estimate - (NormalQuantile * standardError),
        estimate + (NormalQuantile * standardError));

    public bool Covers(double truth) => Lower <= truth && truth <= Upper;
}
