namespace PropensityMatching;

/// <summary>A cap on inverse probability weights: a stated maximum, or a quantile of the weights themselves.</summary>
internal sealed record Truncation(double Value, bool IsQuantile)
{
    /// <summary>
    /// For held-out scores, which one outlying row can take as near 0 or 1 as it likes. The cap grows with the sample,
    /// so that it vanishes in the limit: 2√n times the mean weight of an arm of n rows.
    /// </summary>
    public static Truncation OfHeldOutScores { get; } = new(2, IsQuantile: false) { GrowsWithArm = true };

    /// <summary>Whether the value multiplies √n and the mean weight of each arm.</summary>
    public bool GrowsWithArm { get; private init; }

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
