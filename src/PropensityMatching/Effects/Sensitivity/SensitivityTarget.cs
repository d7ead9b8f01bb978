using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The population whose effect a sensitivity analysis bounds. With B the bounding factor, for a positive effect:
/// </summary>
[JsonConverter(typeof(JsonStringEnumConverter<SensitivityTarget>))]
public enum SensitivityTarget
{
    /// <summary>
    /// A matched sample, half treated: ½(1 + 1/B) μ₁ − ½(1 + B) μ₀ (Lin, Ni and Lu, equations 3 and 4).
    /// </summary>
    MatchedSample,

    /// <summary>The treated: μ₁ − B μ₀ (their Proposition 8).</summary>
    Treated,

    /// <summary>The controls: μ₁ / B − μ₀.</summary>
    Controls,

    /// <summary>Any mix of treated and controls: μ₁ / B − B μ₀, which is conservative.</summary>
    Everyone,
}
