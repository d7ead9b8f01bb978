namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.MultiplyRobustWeighting"/>.</summary>
public sealed class MultiplyRobustWeightingAdjustment : Adjustment
{
    internal MultiplyRobustWeightingAdjustment()
        : base(AdjustmentKind.MultiplyRobustWeighting, ModelNeed.Any, ModelNeed.Any)
    {
    }

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        new CalibrationWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["multiply robust weighting"];
}
