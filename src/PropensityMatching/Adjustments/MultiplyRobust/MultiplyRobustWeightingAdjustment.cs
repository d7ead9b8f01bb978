namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.MultiplyRobustWeighting"/>.</summary>
public sealed class MultiplyRobustWeightingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(MultiplyRobustWeighting))
    {
        Estimands = [Estimand.Ate],
        Propensity = ModelNeed.Any,
        Prognostic = ModelNeed.Any,
        Averaging = Averaging.Calibrated,
        AnswersForSteps = false,
        Reference = Citations.HanWang,
    };

    internal MultiplyRobustWeightingAdjustment()
        : base(Declared)
    {
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new CalibrationWeigher(sample, scores);

    internal override void Validate(StudySettings settings)
    {
        if (settings.Propensity.Length + settings.Prognostic.Length == 0)
        {
            throw new InvalidOperationException(
                $"The adjustment {Traits.Name} needs a model. Call WithPropensity or WithPrognostic.");
        }

        if (Array.Exists(settings.Prognostic, model => model.IsCox))
        {
            throw new InvalidOperationException(
                $"The adjustment {Traits.Name} balances predicted outcomes, which a Cox model does not give.");
        }
    }

    private protected override IEnumerable<string?> Describe() => ["multiply robust weighting"];
}
