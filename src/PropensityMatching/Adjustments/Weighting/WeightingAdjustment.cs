namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.Weighting"/>. For overlap weights, ask for <see cref="Estimand.Ato"/>.</summary>
public sealed class WeightingAdjustment : Adjustment
{
    private bool _stabilized;
    private double _trimming;

    internal WeightingAdjustment()
        : base(AdjustmentKind.Weighting, ModelNeed.One, ModelNeed.None) { }

    internal bool IsNormalized { get; private set; } = true;

    /// <summary>Multiplies each weight by its arm's share of the sample. Only a hazard ratio changes by it.</summary>
    /// <exception cref="InvalidOperationException">The weights are not normalized.</exception>
    public WeightingAdjustment WithStabilization() => Change(copy => copy._stabilized = true);

    /// <summary>Leaves out rows with extreme scores, which changes the estimand. The score is not refitted.</summary>
    /// <param name="threshold">Scores below it or above one minus it are left out; 0.1 is a common choice.</param>
    public WeightingAdjustment WithTrimming(double threshold) =>
        Change(copy => copy._trimming = Require.That(threshold is > 0 and < 0.5, threshold, "above 0 and below 0.5"));

    /// <summary>
    /// Divides by the size of the target population (Horvitz–Thompson) and not by each arm's sum of weights (Hájek).
    /// It serves means and quantiles, and is usually less precise.
    /// </summary>
    /// <exception cref="InvalidOperationException">The weights are stabilized.</exception>
    public WeightingAdjustment WithoutNormalization() => Change(copy => copy.IsNormalized = false);

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        new InverseProbabilityWeigher(sample, _stabilized, _trimming);

    private protected override IEnumerable<string?> Describe() =>
        [
            "inverse probability weighting",
            _stabilized ? "stabilized" : null,
            IsNormalized ? null : "not normalized",
            _trimming > 0 ? $"scores trimmed at {Phrases.Exact(_trimming)}" : null,
        ];

    private WeightingAdjustment Change(Action<WeightingAdjustment> change) =>
        With(change) is var copy && copy._stabilized && !copy.IsNormalized
            ? throw new InvalidOperationException("Stabilized weights must be normalized.")
            : copy;
}
