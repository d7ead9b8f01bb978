using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A caller's statistic, with its interval.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record StatisticResult : EffectResult
{
    private static readonly Contrast Only = new(0);

    internal StatisticResult(Inference inference, string description, string name)
        : base(inference, description, Only) => Value = inference.Comparison(name, Only);

    /// <summary>The statistic. Its p-value tests it against zero, so return the logarithm of a ratio.</summary>
    public Effect Value { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [Value];
}
