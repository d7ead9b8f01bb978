namespace PropensityMatching;

/// <summary>
/// See <see cref="VarianceMethod.Bootstrap"/>, <see cref="VarianceMethod.SitterBootstrap"/> and
/// <see cref="VarianceMethod.RaoWuBootstrap"/>.
/// </summary>
public sealed class BootstrapVariance : ResamplingVariance<BootstrapVariance>
{
    internal BootstrapVariance(VarianceKind kind, int replicates)
        : base(kind, replicates) { }

    /// <summary>
    /// Keeps the scores and matches of the full sample. On <see cref="VarianceMethod.Bootstrap"/> this is the shortcut
    /// bootstrap of Lee, Yang and Rui, which resamples matched sets if there are any.
    /// </summary>
    public BootstrapVariance WithoutRefit() => With<BootstrapVariance>(copy => copy.IsShortcut = true);

    internal override Uncertainty Estimate(VarianceJob job)
    {
        int seed = job.Sample.Settings.Seed;
        return Repeat(
            job,
            Kind switch
            {
                VarianceKind.SitterBootstrap => ClusterReplicates.Sitter(job.Cohort.SamplingUnits, Replicates, seed),
                VarianceKind.RaoWuBootstrap => ClusterReplicates.RaoWu(job.Cohort.SamplingUnits, Replicates, seed),
                _ when IsShortcut && job.Sample.Weigher is PairWeigher pairs =>
                    RowReplicates.Bootstrap(pairs.Sets, Replicates, seed),
                _ => RowReplicates.Bootstrap(Replicates, seed),
            });
    }

    private protected override IEnumerable<string?> Describe() =>
        [
            Kind switch
            {
                VarianceKind.SitterBootstrap => "Sitter's bootstrap",
                VarianceKind.RaoWuBootstrap => "Rao-Wu bootstrap",
                _ => "bootstrap",
            },
            DescribeShortcut(),
            DescribeReplicates(),
        ];
}
