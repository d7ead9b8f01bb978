namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.ScoreRegression"/>.</summary>
public sealed class ScoreRegressionAdjustment : Adjustment
{
    internal ScoreRegressionAdjustment()
        : base(AdjustmentKind.ScoreRegression, ModelNeed.One, ModelNeed.None)
    {
    }

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        sample.Settings.Estimand == Estimand.Ate
            ? new InverseProbabilityWeigher(sample, stabilized: false, trimming: 0)
            : new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["regression on the propensity score"];
}
