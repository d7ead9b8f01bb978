using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The hidden bias that one measured covariate would have left, had it not been measured.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record CovariateStrength
{
    /// <summary>The column.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its label, or else its name.</summary>
    public string Label { get; init; } = "";

    /// <summary>The Γ that covers every row. One outlying value of a continuous covariate decides it.</summary>
    public double Gamma { get; init; }

    /// <summary>The Γ of a typical row: the root mean square of the log odds ratios, exponentiated.</summary>
    public double TypicalGamma { get; init; }

    /// <summary>The label and both strengths.</summary>
    public override string ToString() =>
        $"{Label}: Γ = {Phrases.Fixed(TypicalGamma, 2)} in a typical row, and at most {Phrases.Fixed(Gamma, 2)}";
}
