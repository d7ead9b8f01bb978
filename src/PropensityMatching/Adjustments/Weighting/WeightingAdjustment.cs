namespace PropensityMatching;

/// <summary>
/// See <see cref="Adjustment.Weighting"/>. For overlap weights, ask for <see cref="Estimand.Ato"/>, and for matching
/// weights <see cref="Estimand.Atm"/>.
/// </summary>
public sealed class WeightingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(Weighting))
    {
        Estimands = [Estimand.Ate, Estimand.Att, Estimand.Atc, Estimand.Ato, Estimand.Atm],
        ServesManyArms = true,
        Propensity = ModelNeed.One,
    };

    // Overlap weights have no target population whose size could divide them.
    private static readonly AdjustmentTraits Unnormalized = new($"{nameof(Weighting)}.{nameof(WithoutNormalization)}")
    {
        Propensity = ModelNeed.One,
        Averaging = Averaging.Unnormalized,
        ServesManyArms = true,
    };

    private WeightingOptions _options = new();

    internal WeightingAdjustment()
        : base(Declared)
    {
    }

    internal override string? UnsetRestriction => _options.Trimming == 0 ? "trimming" : null;

    internal override bool Trims => _options.Trimming > 0;

    internal bool IsStabilized => _options.IsStabilized;

    private bool IsNormalized => Traits.Averaging == Averaging.Normalized;

    /// <summary>Multiplies each weight by its arm's share of the sample. Only a hazard ratio changes by it.</summary>
    /// <exception cref="InvalidOperationException">The weights are not normalized.</exception>
    public WeightingAdjustment WithStabilization() =>
        Change(copy => copy._options = _options with { IsStabilized = true });

    /// <summary>Leaves out rows with extreme scores, which changes the estimand. The score is not refitted.</summary>
    /// <param name="threshold">Scores below it or above one minus it are left out; 0.1 is a common choice.</param>
    public WeightingAdjustment WithTrimming(double threshold) =>
        Change(copy => copy._options = _options.WithTrimming(threshold));

    /// <summary>
    /// Lowers each weight above a maximum to it. No row is lost, and the variance falls, but some confounding comes
    /// back. A second truncation replaces the first.
    /// </summary>
    /// <param name="maximum">The largest weight, above 1: after any stabilization, and before a survey weight.</param>
    public WeightingAdjustment WithTruncation(double maximum) =>
        Change(copy => copy._options = _options with { Truncation = Truncation.At(maximum) });

    /// <summary>
    /// Lowers each weight above a quantile of the weights to it, as <see cref="WithTruncation"/> does. The quantile is
    /// that of all rows for the ATE, of the controls for the ATT, and of the treated for the ATC.
    /// </summary>
    /// <param name="probability">Above 0.5 and below 1: 0.99 for the 99th percentile.</param>
    public WeightingAdjustment WithTruncationAtQuantile(double probability) =>
        Change(copy => copy._options = _options with { Truncation = Truncation.AtQuantile(probability) });

    /// <summary>
    /// Divides by the size of the target population (Horvitz–Thompson) and not by each arm's sum of weights (Hájek).
    /// It serves means and quantiles, and is usually less precise.
    /// </summary>
    /// <exception cref="InvalidOperationException">The weights are stabilized.</exception>
    public WeightingAdjustment WithoutNormalization() => Change(copy => copy.Traits = Unnormalized);

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        InverseProbabilityWeigher.Create(sample, scores.Propensity[0], _options);

    internal override void Validate(StudySettings settings)
    {
        if (_options.Truncation is not null && (settings.Estimand.FollowsScore() || !IsNormalized))
        {
            throw new InvalidOperationException(IsNormalized
                ? "Overlap weights and matching weights are at most 1 already, so leave out the truncation."
                : "Truncated weights no longer add up to the population, so leave out WithoutNormalization.");
        }
    }

    private protected override Options Declare(StoredSetting stored) =>
        _options
            .Declare(
                stored.Declare(this, Declared.Name),
                (old, change) => old.Change(copy => copy._options = change(old._options)))
            .Flag("Stabilization", _options.IsStabilized, old => old.WithStabilization())
            .Flag(nameof(WithoutNormalization), !IsNormalized, old => old.WithoutNormalization());

    private protected override IEnumerable<string?> Describe() =>
        [
            "inverse probability weighting",
            _options.IsStabilized ? "stabilized" : null,
            IsNormalized ? null : "not normalized",
            _options.DescribeTrimming(),
            _options.Truncation?.ToString(),
        ];

    private WeightingAdjustment Change(Action<WeightingAdjustment> change)
    {
        WeightingAdjustment copy = With(change);
        return copy._options.IsStabilized && !copy.IsNormalized
            ? throw new InvalidOperationException("Stabilized weights must be normalized.")
            : copy;
    }
}
