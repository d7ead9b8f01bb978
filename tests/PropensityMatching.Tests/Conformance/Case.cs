namespace PropensityMatching.Tests;

/// <summary>One combination of adjustment, estimand, sampling, effect and variance, whether valid or not.</summary>
internal sealed record Case(
    Adjustment Adjustment,
    Estimand Estimand,
    Sampling Sampling,
    CaseEffect Effect,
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
        Adjustment.EntropyBalancing(Covariates),
        Adjustment.FullMatching(),
        Adjustment.CoarsenedExact("x4 + x5").WithBins(3),
        Adjustment.KnownWeights("score"),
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
        VarianceMethod.ApproximateJackknife(),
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

    /// <summary>Replaces the regression models by learned ones.</summary>
    public Func<Study, Study> Learn { get; init; } = study => study;

    public Combination Combination => new(Adjustment.Traits, Effect.Traits, Sampling)
    {
        Estimand = Estimand,
        ScoresAreGiven = Adjustment.Traits.WeightsAreGiven,
    };

    /// <summary>The variance method's verdict; null if the case is to be refused.</summary>
    public Suitability? Rule =>
        Effect.Traits.Serves(Adjustment.Traits)
        && Adjustment.Traits.EstimandsOf(Effect.Traits.IsSurvival).Contains(Estimand)
        && Variance.ObjectionTo(Combination) is null
            ? Variance.Judge(Combination)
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
        from effect in CaseEffect.All
        from variance in Variances
        select new Case(adjustment, estimand, sampling, effect, variance);

    public EffectResult Fit(
        StudyData data,
        int threads = 1,
        IProgress<ReplicateProgress>? progress = null,
        CancellationToken token = default) =>
        Effect.Fit(Learn(CreateStudy()).WithMaxThreads(threads), Variance, data, progress, token);

    public override string ToString() => $"{Adjustment}; {Estimand}; {Sampling}; {Effect}; {Variance}";

    private Study CreateStudy()
    {
        Study study = Study
            .Of("treated")
            .WithAdjustment(Adjustment)
            .WithEstimand(Estimand)
            .WithPropensity(Covariates)
            .WithPrognostic(
                Effect.Traits.IsSurvival && Adjustment is not MultiplyRobustWeightingAdjustment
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
