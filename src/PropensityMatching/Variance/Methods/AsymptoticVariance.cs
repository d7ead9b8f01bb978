namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Asymptotic"/>.</summary>
public sealed class AsymptoticVariance : VarianceMethod
{
    internal AsymptoticVariance()
        : base(nameof(Asymptotic)) { }

    internal bool IsForSmallSamples { get; private set; }

    internal bool IsPublishedForm { get; private set; }

    internal override bool ServesManyArms => !IsPublishedForm;

    /// <summary>
    /// Allows for the leverage of each row or cluster, and uses a t interval with Satterthwaite's degrees of freedom.
    /// This keeps the coverage with many covariates, few clusters, or a few donors that carry much of the weight.
    /// Shipped replicate weights do not show the clusters, and refuse it.
    /// </summary>
    /// <exception cref="InvalidOperationException">The published form was asked for.</exception>
    public AsymptoticVariance WithSmallSampleCorrection() => Change(copy => copy.IsForSmallSamples = true);

    /// <summary>
    /// Uses Appendix B of Wang et al. (2024), with its misprints corrected: moments from nearest neighbours in place of
    /// a regression. It serves the ATE after matching on the propensity score, and the fit fails if it is negative.
    /// </summary>
    /// <exception cref="InvalidOperationException">The small-sample correction was asked for.</exception>
    public AsymptoticVariance WithPublishedForm() => Change(copy => copy.IsPublishedForm = true);

    internal override Suitability? Judge(Combination combination) =>
        combination.Adjustment switch
        {
            _ when !combination.Effect.HasInfluence => null,
            { IsSmooth: true } => null,
            { Comparison: ArmComparison.Strata } => Suitability.Preferred(Preference.Approximation),
            _ => Suitability.Preferred(Preference.Formula),
        };

    internal override string? ObjectionTo(Combination combination)
    {
        if (IsPublishedForm
            && !(MatchesOnScore(combination) && combination is { Estimand: Estimand.Ate, IsCohort: true }))
        {
            return "The published form of VarianceMethod.Asymptotic serves only the ATE after "
                + "Adjustment.NearestNeighbor, in independent rows.";
        }

        if (IsPublishedForm && combination.Effect.RegressesInSample)
        {
            return "The published form of VarianceMethod.Asymptotic does not go with WithCovariates.";
        }

        return IsForSmallSamples && !combination.KnowsUnits
            ? "Replicate weights do not say which rows share a cluster, so leave out WithSmallSampleCorrection."
            : null;
    }

    internal override VarianceMethod AsDefaultFor(Combination combination) =>
        combination.KnowsUnits ? WithSmallSampleCorrection() : this;

    internal override string? ReferenceFor(Combination combination) => combination.Adjustment switch
    {
        _ when IsPublishedForm => Citations.Wang,
        { MakesMatchedSets: true } => Citations.MatchingMartingale,
        { ReusesDonors: false } => null,
        { UsesPropensityAlone: true } => Citations.AbadieImbens,
        { Prognostic: ModelNeed.None } => Citations.MatchingEstimators,
        _ => Citations.YangZhang,
    };

    internal override Uncertainty Estimate(VarianceJob job)
    {
        if (job.IsBiasCorrected && !IsForSmallSamples && job.HasSmallExactStrata)
        {
            job.Warn(
                "Differences between small exact strata make the bias correction noisy, which the asymptotic variance "
                    + "leaves out. Use VarianceMethod.TwoStageReplication.");
        }

        return IsPublishedForm
            ? NeighborVariance.Estimate(job.Measure)
            : MatchingVariance.Estimate(job, IsForSmallSamples);
    }

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this)
            .Flag("SmallSampleCorrection", IsForSmallSamples, old => old.WithSmallSampleCorrection())
            .Flag("PublishedForm", IsPublishedForm, old => old.WithPublishedForm());

    private protected override IEnumerable<string?> Describe() =>
        [
            "asymptotic",
            IsForSmallSamples ? "with small-sample correction" : null,
            IsPublishedForm ? "in the published form" : null,
        ];

    private static bool MatchesOnScore(Combination combination) =>
        combination.Adjustment is { ReusesDonors: true, UsesPropensityAlone: true };

    private AsymptoticVariance Change(Action<AsymptoticVariance> change)
    {
        AsymptoticVariance copy = With(change);
        return copy.IsForSmallSamples && copy.IsPublishedForm
            ? throw new InvalidOperationException(
                "The published form has no small-sample correction. Choose one of the two.")
            : copy;
    }
}
