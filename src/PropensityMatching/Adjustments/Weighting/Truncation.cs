namespace PropensityMatching;

/// <summary>A cap on inverse probability weights: a stated maximum, or a quantile of the weights themselves.</summary>
internal sealed record Truncation(double Value, bool IsQuantile)
{
    public static Truncation At(double maximum) => new(
        Require.That(
            maximum > 1 && double.IsFinite(maximum),
            maximum,
            "a finite weight above 1 (for a percentile, call WithTruncationAtQuantile)"),
        IsQuantile: false);

    public static Truncation AtQuantile(double probability) =>
        new(Require.That(probability is > 0.5 and < 1, probability, "above 0.5 and below 1"), IsQuantile: true);

    public override string ToString() =>
        IsQuantile
            ? $"weights truncated at their {Phrases.Exact(Value)} quantile"
            : $"weights truncated at {Phrases.Exact(Value)}";
}
