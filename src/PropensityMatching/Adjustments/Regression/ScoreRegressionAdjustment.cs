namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.ScoreRegression"/>.</summary>
public sealed class ScoreRegressionAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(ScoreRegression))
    {
        Propensity = ModelNeed.One,
        Averaging = Averaging.ScoreRegression,
        AimsAtBalance = false,
    };

    internal ScoreRegressionAdjustment()
        : base(Declared)
    {
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        sample.Settings.Estimand == Estimand.Ate
            ? new InverseProbabilityWeigher(sample, scores.Propensity[0], new WeightingOptions())
            : new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["regression on the propensity score"];
}
