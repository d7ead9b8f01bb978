namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.None"/>.</summary>
public sealed class NoAdjustment : Adjustment
{
    internal NoAdjustment()
        : base(AdjustmentKind.None, ModelNeed.None, ModelNeed.None)
    {
    }

    internal override Weigher CreateWeigher(WeightedSample sample) =>
        new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["none"];
}
