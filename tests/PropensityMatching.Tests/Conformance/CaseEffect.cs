namespace PropensityMatching.Tests;

/// <summary>
/// An effect as the conformance suite fits it. A new effect joins the suite by a line in <see cref="All"/>.
/// </summary>
internal sealed record CaseEffect(EffectTraits Traits, CaseEffect.Fitter Fit)
{
    public static readonly CaseEffect[] All =
    [
        Of<HazardRatioEstimator, HazardRatioResult>(
            HazardRatioEstimator.Traits, study => study.HazardRatio("time", "status")),
        Of<RestrictedMeanEstimator, RestrictedMeanResult>(
            RestrictedMeanEstimator.Traits, study => study.RestrictedMean("time", "status", 2)),
        Of<RiskEstimator, RiskResult>(RiskEstimator.Traits, study => study.Risk(FollowUp.Of("time", "status"), 2)),
        Of<SurvivalTimeEstimator, SurvivalTimeResult>(
            SurvivalTimeEstimator.Traits, study => study.SurvivalTime(FollowUp.Of("time", "status"), 0.43)),
        Of<RateEstimator, RateResult>(RateEstimator.Traits, study => study.Rate(FollowUp.Of("time", "status"))),
        Of<CountRateEstimator, CountRateResult>(CountRateEstimator.Traits, study => study.CountRate("status", "time")),
        Of<MeanDifferenceEstimator, MeanDifferenceResult>(
            MeanDifferenceEstimator.Traits, study => study.MeanDifference("y")),
        Of<QuantileDifferenceEstimator, QuantileDifferenceResult>(
            QuantileDifferenceEstimator.Traits, study => study.QuantileDifference("y", 0.43, 0.61)),
    ];

    internal delegate EffectResult Fitter(
        Study study, VarianceMethod variance, StudyData data, IProgress<ReplicateProgress>? progress,
        CancellationToken token);

    public override string ToString() => Traits.Name;

    private static CaseEffect Of<TEstimator, TResult>(EffectTraits traits, Func<Study, TEstimator> create)
        where TEstimator : Estimator<TEstimator, TResult>
        where TResult : EffectResult =>
        new(traits, (study, variance, data, progress, token) =>
            create(study).WithVariance(variance).Fit(data, progress, token));
}
