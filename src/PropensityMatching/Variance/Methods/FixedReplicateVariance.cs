namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Jackknife"/> and <see cref="VarianceMethod.ReplicateWeights"/>.</summary>
public sealed class FixedReplicateVariance : VarianceMethod
{
    internal FixedReplicateVariance(VarianceKind kind)
        : base(kind)
    {
    }

    /// <summary>Keeps the scores and matches of the full sample: the shortcut of Lee, Yang and Rui.</summary>
    public FixedReplicateVariance WithoutRefit() => With<FixedReplicateVariance>(copy => copy.IsShortcut = true);

    internal override Uncertainty Estimate(VarianceJob job) => Repeat(
        job,
        Kind == VarianceKind.Jackknife
            ? ClusterReplicates.Jackknife(job.Cohort.SamplingUnits)
            : RowReplicates.Shipped(job.Cohort.SamplingUnits, job.Cohort.Weights));

    private protected override IEnumerable<string?> Describe() =>
        [Kind == VarianceKind.Jackknife ? "jackknife" : "the survey's replicate weights", DescribeShortcut()];
}
