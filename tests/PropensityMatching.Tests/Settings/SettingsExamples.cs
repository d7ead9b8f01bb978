namespace PropensityMatching.Tests;

/// <summary>Settings that all differ, and between them call every factory and every option.</summary>
internal static class SettingsExamples
{
    private static readonly string[] Replicates = ["r1", "r2", "r3"];

    private static Study Plain => Study.Of("treated").WithPropensity("x1 + x2");

    private static Study Weighted => Plain.WithAdjustment(Adjustment.Weighting());

    private static FollowUp Death => FollowUp.Of("time", "status");

    public static IEnumerable<Study> Studies() =>
    [
        Study.Of("treated"),
        Plain,
        Plain.WithTreatedValue("2020-01-02T03:04:05"),
        Plain.WithTreatedValue("<b>\"é\\u002B&"),
        Plain.WithEstimand(Estimand.Att),
        Plain.WithMissingValues(MissingValues.DropRows),
        Plain.WithMissingValues(MissingValues.DropRows, "x1").WithMissingValues(MissingValues.OwnCategory, "x2"),
        Plain.WithBalance("x3"),
        Plain.WithSeed(-5),
        Plain.WithMaxThreads(3),
        Plain.WithAttrition("treated + x1"),
        Plain.WithFrequencyWeights("n"),
        Plain.WithPersons("id"),
        .. PropensityModels().Select(model => Plain.WithPropensity(model)),
        .. PrognosticModels().Select(model => Plain.WithPrognostic(model)),
        .. Adjustments().Select(Plain.WithAdjustment),
        .. Surveys().Select(Plain.WithSurvey),
    ];

    public static IEnumerable<object> Estimators() =>
    [
        Weighted.MeanDifference("y"),
        Weighted.MeanDifference("z"),
        Weighted.MeanDifference("z").WithCovariates("x1"),
        Weighted.Risk(Death, 1).WithCovariates("x1"),
        Weighted.RestrictedMean(Death, 1).WithCovariates("x1"),
        Plain.MeanDifference("y"),
        Weighted.MeanDifference("y").WithConfidenceLevel(0.9),
        Weighted.MeanDifference("y").WithAlternative(Alternative.Less),
        Weighted.QuantileDifference("y", 0.1, 0.5),
        Plain.WithAdjustment(Adjustment.NearestNeighbor().WithBiasCorrection(1)).QuantileDifference("y", 0.5)
            .WithBoxCox(0),
        Weighted.HazardRatio(Death).WithTies(CoxTies.Efron),
        Weighted.HazardRatio(Death).WithCovariates("x3"),
        Weighted.HazardRatio(Death.WithCompetingEvents(2)).WithFineGray(),
        Weighted.HazardRatio(Death.WithCompetingEvents(2)).WithFineGrayByArm(),
        Weighted.RestrictedMean(Death, 1.0 / 3),
        Weighted.Risk(Death, 1, 2),
        Weighted.SurvivalTime(Death, 0.25),
        Weighted.Rate(Death),
        Weighted.Rate(Death).WithRatesPer(1000),
        Weighted.CountRate("nodes", "dtime").WithRatesPer(1000),
        .. FollowUps().Select(Weighted.HazardRatio),
        .. WeightingVariances().Select(Weighted.MeanDifference("y").WithVariance),
        .. MatchingVariances().Select(Plain.MeanDifference("y").WithVariance),
        .. new[] { VarianceMethod.Murray(), VarianceMethod.Hosmer() }
            .Select(Plain.WithAdjustment(Adjustment.OptimalPairs()).RestrictedMean(Death, 2).WithVariance),
        .. new[] { VarianceMethod.ReplicateWeights(), VarianceMethod.ReplicateWeights().WithoutRefit() }
            .Select(
                Weighted.WithSurvey(SurveyDesign.Of("w").WithBrrWeights(Replicates)).MeanDifference("y").WithVariance),
    ];

    private static PropensityModel[] PropensityModels() =>
    [
        PropensityModel.Logistic("x1"),
        PropensityModel.Probit("x1"),
        PropensityModel.Known("x1"),
        PropensityModel.Flexible("x1", "odd name"),
        PropensityModel.Flexible("x1").WithFolds(3),
        PropensityModel.Lasso("x1 + x2"),
        PropensityModel.Lasso("x1 + x2").WithPenalty(0.01),
        PropensityModel.Lasso("x1 + x2").WithUnpenalized("x1"),
    ];

    private static PrognosticModel[] PrognosticModels() =>
    [
        PrognosticModel.Linear("y", "x1"),
        PrognosticModel.LogLinear("y", "x1"),
        PrognosticModel.Logistic("y", "x1"),
        PrognosticModel.Probit("y", "x1"),
        PrognosticModel.Cox(Death.WithEvent(2), "x1"),
        PrognosticModel.Known("a", "b"),
        PrognosticModel.Known("b", "a"),
        PrognosticModel.Flexible("y", "x1").WithFolds(3),
        PrognosticModel.Lasso("y", "x1 + x2").WithPenalty(0.01).WithUnpenalized("x2"),
    ];

    private static Adjustment[] Adjustments() =>
    [
        Adjustment.None(),
        Adjustment.NearestNeighbor(2),
        Adjustment.NearestNeighbor().WithScale(ScoreScale.Logit),
        Adjustment.NearestNeighbor().WithCaliper(0.2),
        Adjustment.NearestNeighbor().WithCaliper(0.2, CaliperUnit.Score),
        Adjustment.NearestNeighbor().WithExact("a", "b"),
        Adjustment.NearestNeighbor().WithCovariateCaliper("a", 1).WithCovariateCaliper("b", 2),
        Adjustment.NearestNeighbor().WithBiasCorrection(2),
        Adjustment.CovariateMatching("x1", 2),
        Adjustment.CovariateMatching("x1", 2).WithoutBiasCorrection(),
        Adjustment.CovariateMatching("x1", 2).WithDistance(CovariateDistance.Mahalanobis),
        Adjustment.CovariateMatching("x1", 2).WithCaliper(1),
        Adjustment.DoubleScore(2),
        Adjustment.DoubleScore(2).WithBiasCorrection(2),
        Adjustment.DoubleScore(2).WithCovariates("x1"),
        Adjustment.PrognosticScore(2),
        Adjustment.GreedyPairs(),
        Adjustment.GreedyPairs().WithOrder(GreedyOrder.Random),
        Adjustment.OptimalPairs(),
        Adjustment.OptimalPairs().WithRatio(2),
        Adjustment.OptimalPairs().WithInheritedWeights(),
        Adjustment.OptimalPairs().WithExact("a").WithCovariateCaliper("b", 1).WithScale(ScoreScale.Logit)
            .WithCaliper(1),
        Adjustment.Stratification(4),
        Adjustment.OptimalPairs().WithVariableRatio(2),
        Adjustment.GreedyPairs().WithMahalanobis("x1"),
        Adjustment.NearestNeighbor().WithChosenMatches(5),
        Adjustment.FullMatching(),
        Adjustment.FullMatching().WithExact("a").WithScale(ScoreScale.Logit).WithCaliper(1),
        Adjustment.CoarsenedExact("cut(x1, 3)"),
        Adjustment.CoarsenedExact("cut(x1, 3)").WithBins(3),
        Adjustment.CoarsenedExact("cut(x1, 3)").WithoutBins(),
        Adjustment.KnownWeights("w"),
        Adjustment.Weighting(),
        Adjustment.Weighting().WithStabilization(),
        Adjustment.Weighting().WithoutNormalization(),
        Adjustment.Weighting().WithTrimming(0.1),
        Adjustment.Weighting().WithTruncation(10),
        Adjustment.Weighting().WithTruncationAtQuantile(0.99),
        Adjustment.AugmentedWeighting(),
        Adjustment.AugmentedWeighting().WithoutNormalization(),
        Adjustment.AugmentedWeighting().WithTrimming(0.1).WithTruncation(10),
        Adjustment.AugmentedWeighting().WithTruncationAtQuantile(0.99),
        Adjustment.EntropyBalancing("x1"),
        Adjustment.MultiplyRobustWeighting(),
        Adjustment.ScoreRegression(),
        Adjustment.OutcomeRegression("x1"),
        Adjustment.OutcomeRegression("x1").WithLogistic(),
    ];

    private static SurveyDesign[] Surveys() =>
    [
        SurveyDesign.EqualWeights(),
        SurveyDesign.Of("w"),
        SurveyDesign.Of("w").WithClusters("c").WithStrata("s").WithPopulationSizes("n"),
        SurveyDesign.Of("w").WithSingleClusterPolicy(SingleClusterPolicy.Center),
        SurveyDesign.Of("w").WithWeightInScore(SurveyWeightUse.Ignore),
        SurveyDesign.Of("w").WithDegreesOfFreedom(9),
        SurveyDesign.Of("w").WithBrrWeights(Replicates),
        SurveyDesign.Of("w").WithBrrWeights(["r1", "r4", "r3"]),
        SurveyDesign.Of("w").WithBrrWeights(Replicates, fay: 0.5),
        SurveyDesign.Of("w").WithJackknifeWeights(Replicates, 2.0 / 3),
        SurveyDesign.Of("w").WithJackknifeWeights(Replicates, [0.5, 0.5, 0.75]),
        SurveyDesign.Of("w").WithBootstrapWeights(Replicates),
        SurveyDesign.Of("w").WithBootstrapWeights(Replicates, 2),
    ];

    private static FollowUp[] FollowUps() =>
    [
        Death,
        Death.WithEvent("dead", "lost"),
        Death.WithCompetingEvents(2, 3),
        Death.WithEntry("start"),
        Death.WithCensoring("x1"),
        Death.WithExactTimes(),
        FollowUp.Between("from", "time", "status", TimeUnit.Years),
        FollowUp.Between("from", "time", "status", TimeUnit.Days),
        FollowUp.Between("from", "time", "status", TimeUnit.Days).WithClosingDate(new DateOnly(2021, 12, 31)),
        Death.WithCensoringReasons(0, 2),
    ];

    private static VarianceMethod[] WeightingVariances() =>
    [
        VarianceMethod.None(),
        VarianceMethod.Robust(),
        VarianceMethod.Linearization(),
        VarianceMethod.ApproximateJackknife(),
        VarianceMethod.Jackknife(),
        VarianceMethod.Jackknife().WithoutRefit(),
        VarianceMethod.Bootstrap(50),
        VarianceMethod.Bootstrap(60),
        VarianceMethod.Bootstrap(50).WithoutRefit(),
        VarianceMethod.Bootstrap(50).WithPercentileInterval(),
        VarianceMethod.SitterBootstrap(50),
        VarianceMethod.RaoWuBootstrap(50),
    ];

    private static VarianceMethod[] MatchingVariances() =>
    [
        VarianceMethod.Asymptotic(),
        VarianceMethod.Asymptotic().WithPublishedForm(),
        VarianceMethod.Asymptotic().WithSmallSampleCorrection(),
        VarianceMethod.TwoStageReplication(50),
        VarianceMethod.DoubleResampling(50),
        VarianceMethod.DoubleResampling(50).WithWaldInterval(),
        VarianceMethod.DoubleResampling(50).WithStrata(3).WithRowResampling(),
    ];
}
