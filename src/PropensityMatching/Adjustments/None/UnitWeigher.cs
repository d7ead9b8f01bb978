namespace PropensityMatching;

/// <summary>Leaves the weights as they are: for no adjustment, and for those that work by regression.</summary>
internal sealed class UnitWeigher(SampleWeights sample) : Weigher(sample)
{
    public override void Weigh(int[]? copies)
    {
        Sample.RowWeights.CopyTo(Sample.Weights, 0);
        Sample.TargetRowWeights(Sample.TargetWeights);
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) => new UnitWeigher(replica);
}
