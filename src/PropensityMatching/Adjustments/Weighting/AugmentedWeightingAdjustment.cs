namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.AugmentedWeighting"/>.</summary>
public sealed class AugmentedWeightingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(AugmentedWeighting))
    {
        Estimands = [Estimand.Ate, Estimand.Att, Estimand.Atc, Estimand.Ato, Estimand.Atm],
        Propensity = ModelNeed.One,
        Prognostic = ModelNeed.One,
        Averaging = Averaging.Augmented,
        ServesManyArms = true,
    };

    private WeightingOptions _options = new();
    private bool _isNormalized = true;

    internal AugmentedWeightingAdjustment()
        : base(Declared)
    {
    }

    internal override string? UnsetRestriction => _options.Trimming == 0 ? "trimming" : null;

    internal override bool Trims => _options.Trimming > 0;

    /// <inheritdoc cref="WeightingAdjustment.WithTrimming"/>
    public AugmentedWeightingAdjustment WithTrimming(double threshold) =>
        With<AugmentedWeightingAdjustment>(copy => copy._options = _options.WithTrimming(threshold));

    /// <inheritdoc cref="WeightingAdjustment.WithTruncation"/>
    public AugmentedWeightingAdjustment WithTruncation(double maximum) => Truncate(Truncation.At(maximum));

    /// <inheritdoc cref="WeightingAdjustment.WithTruncationAtQuantile"/>
    public AugmentedWeightingAdjustment WithTruncationAtQuantile(double probability) =>
        Truncate(Truncation.AtQuantile(probability));

    /// <summary>
    /// Divides the weighted residuals by the size of the target population, as the first papers did, and not by their
    /// own weights' sum. One score near 0 or 1 can then carry the estimate far outside the outcomes' range.
    /// </summary>
    public AugmentedWeightingAdjustment WithoutNormalization() =>
        With<AugmentedWeightingAdjustment>(copy => copy._isNormalized = false);

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores)
    {
        ScoreFit propensity = scores.Propensity[0];
        Truncation? cap =
            _options.Truncation ?? (propensity.IsLearned ? Truncation.OfHeldOutScores : null);
        var weigher = InverseProbabilityWeigher.Create(sample, propensity, _options with { Truncation = cap });
        return _isNormalized ? new NormalizedWeigher(sample, weigher) : weigher;
    }

    internal override bool FitsInEachArm(PrognosticModel model) => !model.IsCox || model.Learning is not null;

    // Matching only needs scores that sort the rows well, whereas augmentation takes their predictions at face value.
    internal override void ValidateOutcome(StudySettings settings, string[] responses, bool isSurvival)
    {
        PrognosticModel model = settings.Prognostic[0];
        bool isGiven = model.Formula is null && !isSurvival;
        if (!isGiven && !model.Responses.SequenceEqual(responses, StringComparer.OrdinalIgnoreCase))
        {
            throw new InvalidOperationException(
                $"Augmented weighting needs {(isSurvival ? "a Cox model" : "a model")} of "
                    + $"{Phrases.Names(responses)}, but the study has: {model}.");
        }
    }

    private protected override Options Declare(StoredSetting stored) =>
        _options
            .Declare(
                stored.Declare(this, Declared.Name),
                (old, change) => old.With<AugmentedWeightingAdjustment>(copy => copy._options = change(old._options)))
            .Flag(nameof(WithoutNormalization), !_isNormalized, old => old.WithoutNormalization());

    private protected override IEnumerable<string?> Describe() =>
        [
            "augmented inverse probability weighting",
            _isNormalized ? null : "not normalized",
            _options.DescribeTrimming(),
            _options.Truncation?.ToString(),
        ];

    private AugmentedWeightingAdjustment Truncate(Truncation truncation) =>
        With<AugmentedWeightingAdjustment>(copy => copy._options = _options with { Truncation = truncation });
}
