namespace PropensityMatching.Tests;

/// <summary>One combination of adjustment, estimand, sampling, effect and variance, whether valid or not.</summary>
internal sealed record Case(
    Adjustment Adjustment,
    Estimand Estimand,
    Sampling Sampling,
    EffectKind Effect,
    VarianceMethod Variance)
{
    private const int Replicates = 12;
    private const string Covariates = "x1 + x2 + x3";

    public static readonly Adjustment[] Adjustments =
    [
        Adjustment.None(),
        Adjustment.NearestNeighbor(2),
        Adjustment.CovariateMatching(Covariates, 2),
        Adjustment.DoubleScore(2),
        Adjustment.PrognosticScore(2),
        Adjustment.GreedyPairs(),
        Adjustment.OptimalPairs(),
        Adjustment.Stratification(4),
        Adjustment.Weighting(),
        Adjustment.AugmentedWeighting(),
        Adjustment.MultiplyRobustWeighting(),
        Adjustment.ScoreRegression(),
        Adjustment.OutcomeRegression(Covariates),
    ];

    private static readonly BootstrapVariance[] Bootstraps =
    [
        VarianceMethod.Bootstrap(Replicates),
        VarianceMethod.SitterBootstrap(Replicates),
        VarianceMethod.RaoWuBootstrap(Replicates),
    ];

    private static readonly VarianceMethod[] Variances =
    [
        VarianceMethod.Robust(),
        VarianceMethod.Linearization(),
        VarianceMethod.Asymptotic(),
        VarianceMethod.Asymptotic().WithSmallSampleCorrection(),
        VarianceMethod.Murray(),
        VarianceMethod.Hosmer(),
        VarianceMethod.DoubleResampling(Replicates),
        VarianceMethod.DoubleResampling(Replicates).WithRowResampling(),
        VarianceMethod.TwoStageReplication(Replicates),
        VarianceMethod.Jackknife(),
        VarianceMethod.Jackknife().WithoutRefit(),
        VarianceMethod.ReplicateWeights(),
        VarianceMethod.ReplicateWeights().WithoutRefit(),
        .. Bootstraps,
        .. Bootstraps.Select(bootstrap => bootstrap.WithoutRefit()),
    ];

    public VarianceRule? Rule =>
        CombinationTable.Adjustments.Single(rule => rule.Kind == Adjustment.Kind) is var rule
        && rule.Effects.Contains(Effect)
        && rule.Estimands.Contains(Estimand)
        && (
            Sampling == Sampling.NoSurvey
            || (rule.TakesSurveys && Variance is not AsymptoticVariance { IsForSmallSamples: true }))
            ? new Combination(Adjustment.Kind, Effect, Sampling).Rules.FirstOrDefault(candidate =>
                candidate.Allows(Variance))
            : null;

    public Case Mirrored =>
        this with
        {
            Estimand = Estimand switch
            {
                Estimand.Att => Estimand.Atc,
                Estimand.Atc => Estimand.Att,
                _ => Estimand,
            },
        };

    public static IEnumerable<Case> All(Adjustment adjustment) =>
        from estimand in Enum.GetValues<Estimand>()
        from sampling in Enum.GetValues<Sampling>()
        from effect in Enum.GetValues<EffectKind>()
        from variance in Variances
        select new Case(adjustment, estimand, sampling, effect, variance);

    public EffectResult Fit(
        StudyData data,
        int threads = 1,
        IProgress<ReplicateProgress>? progress = null,
        CancellationToken token = default)
    {
        Study study = CreateStudy().WithMaxThreads(threads);
        return Effect switch
        {
            EffectKind.HazardRatio => study
                .HazardRatio("time", "status")
                .WithVariance(Variance)
                .Fit(data, progress, token),
            EffectKind.RestrictedMean => study
                .RestrictedMean("time", "status", 2)
                .WithVariance(Variance)
                .Fit(data, progress, token),
            EffectKind.MeanDifference => study.MeanDifference("y").WithVariance(Variance).Fit(data, progress, token),
            _ => study.QuantileDifference("y", 0.43, 0.61).WithVariance(Variance).Fit(data, progress, token),
        };
    }

    public override string ToString() => $"{Adjustment}; {Estimand}; {Sampling}; {Effect}; {Variance}";

    private Study CreateStudy()
    {
        Study study = Study
            .Of("treated")
            .WithAdjustment(Adjustment)
            .WithEstimand(Estimand)
            .WithPropensity(Covariates)
            .WithPrognostic(
                Effect is EffectKind.HazardRatio or EffectKind.RestrictedMean
                && Adjustment is not MultiplyRobustWeightingAdjustment
                    ? PrognosticModel.Cox("time", "status", Covariates)
                    : PrognosticModel.Linear("y", Covariates));
        SurveyDesign survey = SurveyDesign.Of("weight");
        return Sampling switch
        {
            Sampling.Clusters => study.WithSurvey(survey.WithStrata("stratum").WithClusters("cluster")),
            Sampling.JackknifeWeights => study.WithSurvey(
                survey.WithJackknifeWeights(SimulatedCohort.JackknifeColumns, 23.0 / 24)),
            Sampling.OtherWeights => study.WithSurvey(survey.WithBootstrapWeights(SimulatedCohort.BootstrapColumns)),
            _ => study,
        };
    }
}
