namespace PropensityMatching;

/// <summary>
/// See <see cref="VarianceMethod.Bootstrap"/>, <see cref="VarianceMethod.SitterBootstrap"/> and
/// <see cref="VarianceMethod.RaoWuBootstrap"/>.
/// </summary>
public sealed class BootstrapVariance : ResamplingVariance<BootstrapVariance>
{
    private const string IgnoresDesign = "ignores the survey's strata and clusters";

    private readonly BootstrapScheme _scheme;

    internal BootstrapVariance(BootstrapScheme scheme, int replicates)
        : base(scheme == BootstrapScheme.Rows ? nameof(Bootstrap) : $"{scheme}Bootstrap", replicates) =>
            _scheme = scheme;

    /// <summary>
    /// Keeps the scores and matches of the full sample. On <see cref="VarianceMethod.Bootstrap"/> this is the shortcut
    /// bootstrap of Lee, Yang and Rui, which resamples matched sets if there are any.
    /// </summary>
    public BootstrapVariance WithoutRefit() => With<BootstrapVariance>(copy => copy.IsShortcut = true);

    internal override bool RunsOverOwnUnits => _scheme == BootstrapScheme.Rows && !IsShortcut;

    internal override Suitability? Judge(Combination combination) =>
        IsShortcut && !combination.Adjustment.CanFixWeights ? null
        : _scheme == BootstrapScheme.Rows ? JudgeRows(combination)
        : JudgeClusters(combination);

    internal override string? ReferenceFor(Combination combination) =>
        _scheme switch
        {
            BootstrapScheme.Sitter => Citations.Sitter,
            BootstrapScheme.RaoWu => Citations.RaoWu,
            _ => Citations.Efron,
        };

    // Matching afresh with replacement is not valid, so a survey's bootstraps keep the matches.
    internal override Uncertainty Estimate(VarianceJob job) =>
        job.Fit.Settings.Traits.ReusesDonors && _scheme != BootstrapScheme.Rows
            ? TwoStageReplicationVariance.KeepingMatches(job, PlanFor(job))
            : job.OwnUnits?.Bootstrap(job, Replicates) ?? Repeat(job, PlanFor(job));

    private protected override Options Declare(StoredSetting stored) =>
        DeclareReplicates(stored).Flag(nameof(WithoutRefit), IsShortcut, old => old.WithoutRefit());

    private protected override IEnumerable<string?> Describe() =>
        [
            _scheme switch
            {
                BootstrapScheme.Sitter => "Sitter's bootstrap",
                BootstrapScheme.RaoWu => "Rao-Wu bootstrap",
                _ => "bootstrap",
            },
            DescribeShortcut(),
            DescribeReplicates(),
        ];

    private ReplicatePlan PlanFor(VarianceJob job) => _scheme switch
    {
        BootstrapScheme.Sitter => ClusterReplicates.Sitter(job.Cohort.UnitsToDraw, Replicates, job.Seed),
        BootstrapScheme.RaoWu => ClusterReplicates.RaoWu(job.Cohort.UnitsToDraw, Replicates, job.Seed),
        _ when IsShortcut && job.Fit.Weigher.Sets is RowGroups sets =>
            RowReplicates.Bootstrap(sets, job.Cohort.ContentRanks, Replicates, job.Seed),
        _ => RowReplicates.Bootstrap(job.Cohort.ContentRanks, Replicates, job.Seed),
    };

    private Suitability JudgeRows(Combination combination)
    {
        if (combination.Adjustment.ReusesDonors)
        {
            return Suitability.Weak("is not valid after matching with replacement (Abadie and Imbens 2008)");
        }

        if (combination.Adjustment.HandsOverWeights && !IsShortcut)
        {
            return Suitability.Weak("is not valid after full matching, in which one row may serve many");
        }

        if (combination.IsCohort)
        {
            return IsShortcut ? Suitability.TakesScoreAsKnown : Suitability.Preferred(Preference.Replication);
        }

        return Suitability.Weak(
            IsShortcut ? $"{IgnoresDesign}, and {Suitability.TakesScoreAsKnown.Caveat}" : IgnoresDesign);
    }

    private Suitability? JudgeClusters(Combination combination)
    {
        if (!combination.KnowsUnits)
        {
            return null;
        }

        if (combination.Adjustment.ReusesDonors)
        {
            return combination is { IsCohort: false, Effect.CanCorrectBias: true } ? Suitability.OnRequest : null;
        }

        if (IsShortcut)
        {
            return combination.IsCohort ? null : Suitability.TakesScoreAsKnown;
        }

        if (combination.Adjustment.HandsOverWeights)
        {
            return null;
        }

        // The jackknife is never the default, since its cost grows with the square of the clusters.
        bool isNeeded = !combination.IsCohort && _scheme == BootstrapScheme.RaoWu;
        return Suitability.Preferred(Preference.Replication, when: isNeeded);
    }
}

/// <summary>What a bootstrap redraws: rows, or a survey's clusters in one of two ways.</summary>
internal enum BootstrapScheme
{
    Rows,
    RaoWu,
    Sitter,
}
