namespace PropensityMatching;

/// <summary>Tilts each arm that must stand for other rows. An arm that is the target keeps its weights.</summary>
internal sealed class EntropyWeigher : Weigher
{
    private readonly ModelDesign _design;
    private readonly BalancedArm?[] _arms = new BalancedArm?[2];

    public EntropyWeigher(SampleWeights sample, ModelDesign design, EntropyWeigher? full)
        : base(sample)
    {
        _design = design;
        for (int arm = 0; arm < 2; arm++)
        {
            _arms[arm] = sample.Settings.Imputes(arm) ? new BalancedArm(sample, design, arm, full?._arms[arm]) : null;
        }
    }

    public override void Weigh(int[]? copies)
    {
        Sample.TargetRowWeights(Sample.TargetWeights);
        Array.Clear(Sample.Weights);
        foreach (BalancedArm? arm in _arms)
        {
            Vectors.AddMultiple(Sample.Weights, 1, arm?.Balance() ?? Sample.TargetWeights, Sample.Weights);
        }
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) => new EntropyWeigher(replica, _design, this);

    public override void Differentiate(Derivatives derivatives)
    {
        AddOwnTerms(derivatives);
        if (derivatives.In(Sample.Weights) is double[] byWeight)
        {
            foreach (BalancedArm? arm in _arms)
            {
                arm?.AddEstimationTerms(derivatives, byWeight);
            }
        }
    }

    public override RowStatus StatusOf(int row) => Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.NotNeeded;
}
