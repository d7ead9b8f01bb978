using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The least association that a hidden confounder must have with both treatment and outcome to explain an effect away.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record EValue
{
    internal EValue(double estimateFactor, double limitFactor, bool isOneSided) =>
        (Estimate, ConfidenceLimit, IsOneSided) = (Equal(estimateFactor), Equal(limitFactor), isOneSided);

    /// <summary>The association that could bring the estimate to no effect.</summary>
    public double Estimate { get; }

    /// <summary>
    /// The association that could bring the confidence limit there; 1 if that limit is already there.
    /// </summary>
    public double ConfidenceLimit { get; }

    /// <summary>
    /// Whether that limit is one-sided, as it always is for a restricted mean. It can then exclude no effect although
    /// the two-sided interval does not.
    /// </summary>
    public bool IsOneSided { get; }

    /// <summary>Both values, as text.</summary>
    public override string ToString() =>
        $"{Phrases.Fixed(Estimate, 2)} ({Phrases.Fixed(ConfidenceLimit, 2)} for the "
            + $"{(IsOneSided ? "one-sided " : "")}confidence limit)";

    /// <summary>
    /// For a common outcome the hazard ratio is first turned into a risk ratio (VanderWeele and Ding 2017).
    /// </summary>
    internal static EValue OfHazardRatio(double ratio, double lower, double upper, bool rare)
    {
        double Factor(double hazardRatio) =>
            rare
                ? hazardRatio
                : (1 - Math.Pow(0.5, Math.Sqrt(hazardRatio))) / (1 - Math.Pow(0.5, Math.Sqrt(1 / hazardRatio)));
        bool isOneSided = lower == 0 || double.IsPositiveInfinity(upper);
        return ratio >= 1
            ? new(Factor(ratio), Factor(Math.Max(1, lower)), isOneSided)
            : new(Factor(1 / ratio), Factor(Math.Max(1, 1 / upper)), isOneSided);
    }

    // The x for which x² / (2x − 1) is the bounding factor.
    private static double Equal(double factor) => factor <= 1 ? 1 : factor + Math.Sqrt(factor * (factor - 1));
}
