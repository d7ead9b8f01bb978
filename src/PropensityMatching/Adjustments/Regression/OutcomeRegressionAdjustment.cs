namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.OutcomeRegression"/>.</summary>
public sealed class OutcomeRegressionAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(OutcomeRegression))
    {
        Estimands = [Estimand.Ate],
        Averaging = Averaging.OutcomeRegression,
        EstimatesWeights = false,
        AimsAtBalance = false,
    };

    internal OutcomeRegressionAdjustment(Formula covariates)
        : base(Declared) => Covariates = covariates;

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) => new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => [$"outcome regression on {Covariates?.Text}"];
}
