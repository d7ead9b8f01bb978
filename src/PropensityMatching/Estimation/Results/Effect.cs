using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>An estimate with its standard error, confidence limits and p-value.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Effect
{
    /// <summary>What is estimated, as a table would label it.</summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// What a program finds the effect by, since names may be reworded: Difference, Ratio, OddsRatio, HazardRatio,
    /// LogHazardRatio, Treated, Control or Value. One at a time or a probability ends in it, as in "Ratio@365". A
    /// model's coefficient has its term. It is empty in results stored before version 0.3.0.
    /// </summary>
    public string Key { get; init; } = "";

    /// <summary>The estimate. A ratio is 0 or +∞ if one arm has no events, and NaN if neither has.</summary>
    public double Estimate { get; init; }

    /// <summary>
    /// The standard error. For a ratio it is the estimate times that of its logarithm, or +∞ if an arm has no events.
    /// With few events the limits do not follow from it.
    /// </summary>
    public double StandardError { get; init; }

    /// <summary>
    /// The lower confidence limit; −∞, or 0 for a ratio, under <see cref="Alternative.Less"/>. A ratio's is also 0 if
    /// the treated have no events.
    /// </summary>
    public double Lower { get; init; }

    /// <summary>
    /// The upper confidence limit; +∞ under <see cref="Alternative.Greater"/>, and for a ratio if the controls have no
    /// events.
    /// </summary>
    public double Upper { get; init; }

    /// <summary>The p-value against no effect; NaN for a value of one arm.</summary>
    public double PValue { get; init; }

    /// <summary>Those of the t distribution behind a Wald interval; +∞ for the normal distribution.</summary>
    public double DegreesOfFreedom { get; init; }

    /// <summary>
    /// Whether this is a ratio: no effect is 1, and the interval and the test come from the log scale.
    /// </summary>
    public bool IsRatio { get; init; }

    internal EffectBasis Basis { get; init; }

    /// <summary>The estimate and its interval.</summary>
    public override string ToString() =>
        Phrases.Number(Estimate)
        + (double.IsNaN(StandardError) ? "" : $" ({Phrases.Number(Lower)} to {Phrases.Number(Upper)})");

    /// <summary>The effect, marked as that of a contrast.</summary>
    internal Effect Of(Contrast contrast, string key) =>
        this with { Key = key, Basis = Basis with { Contrast = contrast } };

    internal Effect Exponentiate(string name) =>
        this with
        {
            Name = name,
            Key = EffectKeys.OfExponential(Key),
            Estimate = Math.Exp(Estimate),
            StandardError = double.IsInfinity(StandardError) ? StandardError : Math.Exp(Estimate) * StandardError,
            Lower = Math.Exp(Lower),
            Upper = Math.Exp(Upper),
            IsRatio = true,
        };
}
