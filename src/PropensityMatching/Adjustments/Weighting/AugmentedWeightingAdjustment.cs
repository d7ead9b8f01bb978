namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.AugmentedWeighting"/>.</summary>
public sealed class AugmentedWeightingAdjustment : Adjustment
{
    internal AugmentedWeightingAdjustment()
        : base(AdjustmentKind.AugmentedWeighting, ModelNeed.One, ModelNeed.One)
    {
    }

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        new InverseProbabilityWeigher(sample, stabilized: false, trimming: 0);

    internal override bool FitsInEachArm(PrognosticModel model) => !model.IsCox;

    private protected override IEnumerable<string?> Describe() => ["augmented inverse probability weighting"];
}
