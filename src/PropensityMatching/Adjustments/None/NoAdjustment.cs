namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.None"/>.</summary>
public sealed class NoAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(None))
    {
        EstimatesWeights = false,
        AimsAtBalance = false,
        ServesManyArms = true,
    };

    internal NoAdjustment()
        : base(Declared)
    {
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) => new UnitWeigher(sample);

    private protected override IEnumerable<string?> Describe() => ["none"];
}
