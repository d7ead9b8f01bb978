namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.Weighting"/>. For overlap weights, ask for <see cref="Estimand.Ato"/>.</summary>
public sealed class WeightingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(Weighting))
    {
        Estimands = [Estimand.Ate, Estimand.Att, Estimand.Atc, Estimand.Ato],
        Propensity = ModelNeed.One,
    };

    // Overlap weights have no target population whose size could divide them.
    private static readonly AdjustmentTraits Unnormalized = new($"{nameof(Weighting)}.{nameof(WithoutNormalization)}")
    {
        Propensity = ModelNeed.One,
        Averaging = Averaging.Unnormalized,
    };

    private WeightingOptions _options = new();

    internal WeightingAdjustment()
        : base(Declared)
    {
    }

    internal override string? UnsetRestriction => _options.Trimming == 0 ? "trimming" : null;

    private bool IsNormalized => Traits.Averaging == Averaging.Normalized;

    /// <summary>Multiplies each weight by its arm's share of the sample. Only a hazard ratio changes by it.</summary>
    /// <exception cref="InvalidOperationException">The weights are not normalized.</exception>
    public WeightingAdjustment WithStabilization() => Change(copy => copy._options = _options with { IsStabilized = true });

    /// <summary>Leaves out rows with extreme scores, which changes the estimand. The score is not refitted.</summary>
    /// <param name="threshold">Scores below it or above one minus it are left out; 0.1 is a common choice.</param>
    public WeightingAdjustment WithTrimming(double threshold) =>
        Change(copy => copy._options = _options.WithTrimming(threshold));

    /// <summary>
    /// Divides by the size of the target population (Horvitz–Thompson) and not by each arm's sum of weights (Hájek).
    /// It serves means and quantiles, and is usually less precise.
    /// </summary>
    /// <exception cref="InvalidOperationException">The weights are stabilized.</exception>
    public WeightingAdjustment WithoutNormalization() => Change(copy => copy.Traits = Unnormalized);

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new InverseProbabilityWeigher(sample, scores.Propensity[0], _options);

    private protected override IEnumerable<string?> Describe() =>
        [
            "inverse probability weighting",
            _options.IsStabilized ? "stabilized" : null,
            IsNormalized ? null : "not normalized",
            _options.DescribeTrimming(),
        ];

    private WeightingAdjustment Change(Action<WeightingAdjustment> change)
    {
        WeightingAdjustment copy = With(change);
        return copy._options.IsStabilized && !copy.IsNormalized
            ? throw new InvalidOperationException("Stabilized weights must be normalized.")
            : copy;
    }
}
