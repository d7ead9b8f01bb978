using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The least association that a hidden confounder must have with both treatment and outcome to explain an effect away.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record EValue
{
    /// <summary>The association that could bring the estimate to no effect.</summary>
    public double Estimate { get; init; }

    /// <summary>
    /// The association that could bring the confidence limit there; 1 if that limit is already there.
    /// </summary>
    public double ConfidenceLimit { get; init; }

    /// <summary>
    /// Whether that limit is one-sided, as it always is for a restricted mean. It can then exclude no effect although
    /// the two-sided interval does not.
    /// </summary>
    public bool IsOneSided { get; init; }

    /// <summary>The E-value of a risk ratio (VanderWeele and Ding 2017).</summary>
    /// <exception cref="ArgumentException">The effect is not a ratio.</exception>
    public static EValue OfRiskRatio(Effect riskRatio) =>
        Require.NotNull(riskRatio).IsRatio
            ? OfHazardRatio(riskRatio, rare: true)
            : throw new ArgumentException($"{Wording.Quote(riskRatio.Name)} is not a ratio.", nameof(riskRatio));

    /// <summary>Both values, as text.</summary>
    public override string ToString() =>
        $"{Phrases.Fixed(Estimate, 2)} ({Phrases.Fixed(ConfidenceLimit, 2)} for the "
            + $"{(IsOneSided ? "one-sided " : "")}confidence limit)";

    /// <summary>The E-value of a ratio, whose open side may come from an arm without events.</summary>
    internal static EValue OfHazardRatio(Effect ratio, bool rare)
    {
        EValue value = OfHazardRatio(ratio.Estimate, ratio.Lower, ratio.Upper, rare);
        return ratio.Basis.Interval is null
            ? value
            : value with { IsOneSided = ratio.Basis.Alternative != Alternative.TwoSided };
    }

    /// <summary>
    /// For a common outcome the hazard ratio is first turned into a risk ratio (VanderWeele and Ding 2017).
    /// </summary>
    internal static EValue OfHazardRatio(double ratio, double lower, double upper, bool rare)
    {
        double Factor(double hazardRatio) =>
            rare
                ? hazardRatio
                : (1 - Math.Pow(0.5, Math.Sqrt(hazardRatio))) / (1 - Math.Pow(0.5, Math.Sqrt(1 / hazardRatio)));
        bool isOneSided = (lower == 0 && ratio > 0) || (double.IsPositiveInfinity(upper) && ratio < upper);
        return ratio >= 1
            ? OfFactors(Factor(ratio), Factor(Math.Max(1, lower)), isOneSided)
            : OfFactors(Factor(1 / ratio), Factor(Math.Max(1, 1 / upper)), isOneSided);
    }

    /// <summary>From the bounding factors that bring the estimate and its confidence limit to no effect.</summary>
    internal static EValue OfFactors(double estimateFactor, double limitFactor, bool isOneSided) =>
        new()
        {
            Estimate = EqualAssociation(estimateFactor),
            ConfidenceLimit = EqualAssociation(limitFactor),
            IsOneSided = isOneSided,
        };

    // The x for which x² / (2x − 1) is the bounding factor.
    private static double EqualAssociation(double factor) =>
        factor <= 1 ? 1 : factor + Math.Sqrt(factor * (factor - 1));
}
