namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.None"/>.</summary>
public sealed class NoAdjustment : Adjustment
{
    internal NoAdjustment()
        : base(new AdjustmentTraits(nameof(None)) { EstimatesWeights = false, AimsAtBalance = false })
    {
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) => new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["none"];
}
