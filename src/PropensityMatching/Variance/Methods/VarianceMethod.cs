namespace PropensityMatching;

/// <summary>
/// How the uncertainty of an effect is estimated. Left unsaid, an estimator uses the method that is valid for its
/// adjustment and effect. Methods are immutable and safe to share between threads. Every factory and <c>With…</c>
/// method throws <see cref="ArgumentOutOfRangeException"/> for a value out of range.
/// </summary>
public abstract class VarianceMethod
{
    private protected VarianceMethod(VarianceKind kind) => Kind = kind;

    internal VarianceKind Kind { get; }

    /// <summary>Whether replicates keep the scores and matches of the full sample.</summary>
    internal bool IsShortcut { get; private protected set; }

    internal bool UsesPercentiles { get; private protected set; }

    /// <summary>
    /// The sandwich variance, which takes the weights as fixed. It is clustered by matched set after matching without
    /// replacement, and follows the survey design if there is one.
    /// </summary>
    public static VarianceMethod Robust() =>
        new PlainVariance(VarianceKind.Robust, "robust, with the weights taken as fixed", job =>
            Sandwich.Robust(job.Measure));

    /// <summary>Taylor linearization that includes the estimation of the score, and any survey design.</summary>
    public static VarianceMethod Linearization() =>
        new PlainVariance(VarianceKind.Linearization, "Taylor linearization", job => Sandwich.Linearized(job.Measure));

    /// <summary>
    /// The large-sample variance that allows for the matching or stratification, and for the estimated score.
    /// </summary>
    public static AsymptoticVariance Asymptotic() => new();

    /// <summary>Murray's variance of the restricted means of matched sets. It takes the score as known.</summary>
    public static VarianceMethod Murray() =>
        new PlainVariance(VarianceKind.Murray, "Murray's paired variance", PairedCurves.Murray);

    /// <summary>Hosmer's variance of each arm's restricted mean, with Murray's covariance for matched sets.</summary>
    public static VarianceMethod Hosmer() =>
        new PlainVariance(VarianceKind.Hosmer, "Hosmer's marginal variances", PairedCurves.Hosmer);

    /// <summary>
    /// Redraws the treatments and refits the score, after matching on it with replacement (Wang et al. 2024).
    /// </summary>
    /// <param name="replicates">The number of replicates, from 2 to a million; 1,000 is usual.</param>
    public static DoubleResamplingVariance DoubleResampling(int replicates) => new(replicates);

    /// <summary>Reweights the rows and refits every model, keeping the matches (Yang and Zhang 2022).</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static TwoStageReplicationVariance TwoStageReplication(int replicates) => new(replicates);

    /// <summary>Resamples rows and repeats the analysis. It is not valid after matching with replacement.</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static BootstrapVariance Bootstrap(int replicates) => new(VarianceKind.Bootstrap, replicates);

    /// <summary>Sitter's mirror-match bootstrap of a survey's clusters, which repeats the analysis.</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static BootstrapVariance SitterBootstrap(int replicates) => new(VarianceKind.SitterBootstrap, replicates);

    /// <summary>The Rao–Wu rescaled bootstrap of a survey's clusters, which repeats the analysis.</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static BootstrapVariance RaoWuBootstrap(int replicates) => new(VarianceKind.RaoWuBootstrap, replicates);

    /// <summary>
    /// Repeats the analysis without each cluster in turn; where there are no clusters, without each row.
    /// </summary>
    public static FixedReplicateVariance Jackknife() => new(VarianceKind.Jackknife);

    /// <summary>Repeats the analysis under each replicate weight that the survey design states.</summary>
    public static FixedReplicateVariance ReplicateWeights() => new(VarianceKind.ReplicateWeights);

    /// <summary>No variance: standard errors, limits and p-values are NaN.</summary>
    public static VarianceMethod None() =>
        new PlainVariance(VarianceKind.None, "none", _ => _ => new Spread(double.NaN));

    /// <summary>The method and its options in words.</summary>
    public sealed override string ToString() => string.Join(", ", Describe().OfType<string>());

    internal abstract Uncertainty Estimate(VarianceJob job);

    /// <summary>The name, then a phrase for each option; null for one that is not in use.</summary>
    private protected abstract IEnumerable<string?> Describe();

    private protected string? DescribeShortcut() => IsShortcut ? "without refitting the scores" : null;

    private protected Uncertainty Repeat(VarianceJob job, ReplicatePlan plan) =>
        plan.Run(job, job.Measure, IsShortcut ? Refit.Nothing : Refit.Everything);

    private protected T With<T>(Action<T> change)
        where T : VarianceMethod
    {
        var copy = (T)MemberwiseClone();
        change(copy);
        return copy;
    }

    private sealed class PlainVariance(VarianceKind kind, string name, Func<VarianceJob, Uncertainty> engine)
        : VarianceMethod(kind)
    {
        internal override Uncertainty Estimate(VarianceJob job) => engine(job);

        private protected override IEnumerable<string?> Describe() => [name];
    }
}
