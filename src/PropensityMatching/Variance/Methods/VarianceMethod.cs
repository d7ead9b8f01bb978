namespace PropensityMatching;

/// <summary>
/// How the uncertainty of an effect is estimated. Left unsaid, an estimator uses the method that is valid for its
/// adjustment and effect. Methods are immutable and safe to share between threads. Every factory and <c>With…</c>
/// method throws <see cref="ArgumentOutOfRangeException"/> for a value out of range.
/// </summary>
public abstract partial class VarianceMethod
{
    private readonly string _factory;

    private protected VarianceMethod(string factory) => _factory = factory;

    /// <summary>
    /// Every method that a study can choose from, with the number of replicates that it has as a default.
    /// </summary>
    internal static VarianceMethod[] Catalog { get; } =
    [
        Asymptotic(),
        DoubleResampling(1000),
        TwoStageReplication(500),
        Robust(),
        Linearization(),
        ApproximateJackknife(),
        Murray(),
        Hosmer(),
        Bootstrap(500),
        Jackknife(),
        RaoWuBootstrap(500),
        SitterBootstrap(500),
        ReplicateWeights(),
        Bootstrap(500).WithoutRefit(),
        Jackknife().WithoutRefit(),
        RaoWuBootstrap(500).WithoutRefit(),
        SitterBootstrap(500).WithoutRefit(),
        ReplicateWeights().WithoutRefit(),
    ];

    /// <summary>The method as a caller writes it, for messages.</summary>
    internal string Name => IsShortcut ? $"{_factory}.WithoutRefit" : _factory;

    internal virtual bool GivesIntervals => true;

    internal virtual bool ServesManyArms => true;

    /// <summary>Whether it draws its replicates at random, so that more of them can be asked for.</summary>
    internal virtual bool DrawsReplicates => false;

    /// <summary>Whether it serves a weigher that is <see cref="IOwnUnits"/>.</summary>
    internal virtual bool RunsOverOwnUnits => false;

    /// <summary>Whether replicates keep the scores and matches of the full sample.</summary>
    internal bool IsShortcut { get; private protected set; }

    internal bool UsesPercentiles { get; private protected set; }

    /// <summary>
    /// The sandwich variance, which takes the weights as fixed. It is clustered by matched set after matching without
    /// replacement, and follows the survey design if there is one.
    /// </summary>
    public static VarianceMethod Robust() => new RobustVariance();

    /// <summary>Taylor linearization that includes the estimation of the score, and any survey design.</summary>
    public static VarianceMethod Linearization() => new LinearizedVariance();

    /// <summary>
    /// The jackknife in one pass: <see cref="Linearization"/> with the leverage of each row or cluster allowed for in
    /// every fitted model, and a t interval with Satterthwaite's degrees of freedom.
    /// </summary>
    public static VarianceMethod ApproximateJackknife() => new ApproximateJackknifeVariance();

    /// <summary>
    /// The large-sample variance that allows for the matching or stratification, and for the estimated score.
    /// </summary>
    public static AsymptoticVariance Asymptotic() => new();

    /// <summary>Murray's variance of the restricted means of matched sets. It takes the score as known.</summary>
    public static VarianceMethod Murray() => new MurrayVariance();

    /// <summary>Hosmer's variance of each arm's restricted mean, with Murray's covariance for matched sets.</summary>
    public static VarianceMethod Hosmer() => new HosmerVariance();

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
    public static BootstrapVariance Bootstrap(int replicates) => new(BootstrapScheme.Rows, replicates);

    /// <summary>Sitter's mirror-match bootstrap of a survey's clusters, which repeats the analysis.</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static BootstrapVariance SitterBootstrap(int replicates) => new(BootstrapScheme.Sitter, replicates);

    /// <summary>The Rao–Wu rescaled bootstrap of a survey's clusters, which repeats the analysis.</summary>
    /// <inheritdoc cref="DoubleResampling"/>
    public static BootstrapVariance RaoWuBootstrap(int replicates) => new(BootstrapScheme.RaoWu, replicates);

    /// <summary>
    /// Repeats the analysis without each cluster in turn; where there are no clusters, without each row.
    /// </summary>
    public static FixedReplicateVariance Jackknife() => new(isShipped: false);

    /// <summary>Repeats the analysis under each replicate weight that the survey design states.</summary>
    public static FixedReplicateVariance ReplicateWeights() => new(isShipped: true);

    /// <summary>No variance: standard errors, limits and p-values are NaN.</summary>
    public static VarianceMethod None() => new NoVariance();

    /// <summary>The method and its options in words.</summary>
    public sealed override string ToString() => string.Join(", ", Describe().OfType<string>());

    /// <summary>The method's verdict on a combination, from its traits alone; null if it does not apply.</summary>
    internal abstract Suitability? Judge(Combination combination);

    /// <summary>Why one of the method's options does not apply although the method does; null if all do.</summary>
    internal virtual string? ObjectionTo(Combination combination) => null;

    /// <summary>The method with the options that it takes as a combination's default.</summary>
    internal virtual VarianceMethod AsDefaultFor(Combination combination) => this;

    /// <summary>The paper to cite, if there is one.</summary>
    internal virtual string? ReferenceFor(Combination combination) => null;

    internal abstract Uncertainty Estimate(VarianceJob job);

    /// <summary>The name, then a phrase for each option; null for one that is not in use.</summary>
    private protected abstract IEnumerable<string?> Describe();

    private protected string? DescribeShortcut() => IsShortcut ? "without refitting the scores" : null;

    private protected Uncertainty Repeat(VarianceJob job, ReplicatePlan plan) =>
        job.Repeat(plan, job.Measure, IsShortcut ? Refit.Nothing : Refit.Everything);

    private protected T With<T>(Action<T> change)
        where T : VarianceMethod
    {
        var copy = (T)MemberwiseClone();
        change(copy);
        return copy;
    }
}
