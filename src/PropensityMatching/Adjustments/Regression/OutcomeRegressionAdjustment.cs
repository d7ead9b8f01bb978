namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.OutcomeRegression"/>.</summary>
public sealed class OutcomeRegressionAdjustment : Adjustment
{
    internal OutcomeRegressionAdjustment(Formula covariates)
        : base(AdjustmentKind.OutcomeRegression, ModelNeed.None, ModelNeed.None) => Covariates = covariates;

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => [$"outcome regression on {Covariates?.Text}"];
}
