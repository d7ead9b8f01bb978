namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Jackknife"/> and <see cref="VarianceMethod.ReplicateWeights"/>.</summary>
public sealed class FixedReplicateVariance : VarianceMethod
{
    private static readonly Suitability NotSmooth = Suitability.Weak(
        "needs a smooth estimator, and after matching or stratification overstates the variance, "
            + "often many times over");

    private static readonly Suitability PartsPairs = Suitability.Weak(
        "gives partners unequal weights, which undoes the pairing and overstates the variance");

    private readonly bool _isShipped;

    internal FixedReplicateVariance(bool isShipped)
        : base(isShipped ? nameof(ReplicateWeights) : nameof(Jackknife)) => _isShipped = isShipped;

    /// <summary>Keeps the scores and matches of the full sample: the shortcut of Lee, Yang and Rui.</summary>
    public FixedReplicateVariance WithoutRefit() => With<FixedReplicateVariance>(copy => copy.IsShortcut = true);

    internal override Suitability? Judge(Combination combination)
    {
        if (combination.Adjustment.ReusesDonors)
        {
            bool keepsMatches = _isShipped && !IsShortcut
                && combination is { KnowsUnits: false, Effect: { CanCorrectBias: true, IsSmooth: true } };
            return keepsMatches ? Suitability.OnRequest : null;
        }

        bool applies = _isShipped != combination.KnowsUnits
            && (!IsShortcut || combination.Adjustment.CanFixWeights);
        return !applies ? null
            : combination.Sampling == Sampling.OtherWeights ? JudgeRedraws(combination)
            : combination.Effect.IsSmooth ? JudgeDeletions(combination)
            : null;
    }

    internal override string ReferenceFor(Combination combination) => Citations.KrewskiRao;

    internal override Uncertainty Estimate(VarianceJob job)
    {
        if (!_isShipped)
        {
            return Repeat(job, ClusterReplicates.Jackknife(job.Cohort.SamplingUnits));
        }

        ReplicatePlan shipped = RowReplicates.Shipped(job.Cohort.SamplingUnits, job.Cohort.Weights);
        if (job.Fit.Settings.Traits.ReusesDonors)
        {
            return TwoStageReplicationVariance.KeepingMatches(job, shipped);
        }

        if (!IsShortcut && !job.Fit.Settings.Traits.IsSmooth)
        {
            RefuseNegativeWeights(job.Cohort);
        }

        return Repeat(job, shipped);
    }

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this).Flag(nameof(WithoutRefit), IsShortcut, old => old.WithoutRefit());

    private protected override IEnumerable<string?> Describe() =>
        [_isShipped ? "the survey's replicate weights" : "jackknife", DescribeShortcut()];

    private static void RefuseNegativeWeights(Cohort cohort)
    {
        (double[] Weights, double Scale)[] replicates = cohort.SamplingUnits.Replicates;
        int index = Array.FindIndex(replicates, replicate => replicate.Weights.Min() < 0);
        if (index >= 0)
        {
            throw cohort.Fault(
                cohort.Settings.Survey!.ReplicateWeights[index].Column,
                replicates[index].Weights,
                weight => weight < 0,
                "is negative",
                "Rows cannot be matched or stratified afresh under negative weights. Use VarianceMethod.Asymptotic, or "
                    + "a weighting adjustment.");
        }
    }

    // Shipped BRR or bootstrap weights.
    private Suitability JudgeRedraws(Combination combination) =>
        IsShortcut ? Suitability.TakesScoreAsKnown
        : combination.Adjustment.MakesMatchedSets ? PartsPairs
        : Suitability.Preferred(Preference.ShippedReplicates);

    // A jackknife, ours or shipped. Matches and strata are not smooth, so there it holds only if they are kept.
    private Suitability? JudgeDeletions(Combination combination)
    {
        if (!combination.Adjustment.IsSmooth)
        {
            return !IsShortcut ? NotSmooth : combination.IsCohort ? null : Suitability.OnRequest;
        }

        return IsShortcut ? Suitability.TakesScoreAsKnown
            : _isShipped ? Suitability.Preferred(Preference.ShippedReplicates)
            : Suitability.OnRequest;
    }
}
