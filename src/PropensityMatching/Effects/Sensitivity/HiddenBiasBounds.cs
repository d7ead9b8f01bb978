using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>What an effect could be under a hidden bias of at most some strength.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record HiddenBiasBounds
{
    /// <summary>The most by which the bias multiplies or divides the odds of treatment: Γ.</summary>
    public double Gamma { get; init; }

    /// <summary>The least that the estimate could be; NaN for a hazard ratio, of which only p is bounded.</summary>
    public double Least { get; init; }

    /// <summary>The greatest that the estimate could be.</summary>
    public double Greatest { get; init; }

    /// <summary>The lower confidence limit of <see cref="Least"/>.</summary>
    public double Lower { get; init; }

    /// <summary>The upper confidence limit of <see cref="Greatest"/>.</summary>
    public double Upper { get; init; }

    /// <summary>The largest that the p-value against no effect could be.</summary>
    public double PValue { get; init; }

    /// <summary>The range of the estimate, its limits and the bound on p.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            double.IsNaN(Least) ? null : $"estimate {Phrases.Number(Least)} to {Phrases.Number(Greatest)}",
            double.IsNaN(Lower) ? null : $"limits {Phrases.Number(Lower)} to {Phrases.Number(Upper)}",
            double.IsNaN(PValue) ? null : $"p at most {Phrases.Number(PValue)}",
        ];
        return $"Γ = {Phrases.Exact(Gamma)}: {string.Join(", ", parts.OfType<string>())}";
    }
}
