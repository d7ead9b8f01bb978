namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.AugmentedWeighting"/>.</summary>
public sealed class AugmentedWeightingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(AugmentedWeighting))
    {
        Propensity = ModelNeed.One,
        Prognostic = ModelNeed.One,
        Averaging = Averaging.Augmented,
        AnswersForSteps = false,
    };

    internal AugmentedWeightingAdjustment()
        : base(Declared)
    {
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new InverseProbabilityWeigher(sample, scores.Propensity[0], new WeightingOptions());

    internal override bool FitsInEachArm(PrognosticModel model) => !model.IsCox;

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

    private protected override IEnumerable<string?> Describe() => ["augmented inverse probability weighting"];
}
