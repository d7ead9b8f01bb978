namespace PropensityMatching.Benchmarks;

/// <summary>One job of the R baseline, as a whole fit through the public API.</summary>
internal sealed record Job(string Name, int Rows, Func<StudyData, Effect> Fit)
{
    public const string Covariates = "x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10";

    public static readonly Study Study = Study.Of("treated").WithPropensity(Covariates);

    public static readonly Study DoubleScore = Study
        .WithPrognostic(PrognosticModel.Linear("y", Covariates))
        .WithAdjustment(Adjustment.DoubleScore(5));

    public static readonly Job[] All =
    [
        new("hazard", 1_000_000, data => Hazard(Study, VarianceMethod.Robust(), data)),
        new("resampling", 10_000, data => Hazard(Study, VarianceMethod.DoubleResampling(1000), data)),
        new("pairs", 15_000, data =>
            Study
                .WithAdjustment(Adjustment.OptimalPairs())
                .RestrictedMean("time", "status", 1000)
                .WithVariance(VarianceMethod.Murray())
                .Fit(data)
                .Difference),
        new("double-score", 10_000, data =>
            DoubleScore.MeanDifference("y").WithVariance(VarianceMethod.TwoStageReplication(500)).Fit(data).Difference),
        new("quantile", 10_000, data =>
            DoubleScore
                .QuantileDifference("y", 0.75)
                .WithVariance(VarianceMethod.TwoStageReplication(500))
                .Fit(data)
                .Differences[0]),
        new("survey", 50_000, data =>
            Study
                .WithAdjustment(Adjustment.Weighting())
                .WithEstimand(Estimand.Att)
                .WithSurvey(SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster"))
                .MeanDifference("y")
                .WithVariance(VarianceMethod.RaoWuBootstrap(500))
                .Fit(data)
                .Difference),
    ];

    public static Job Named(string name) => All.Single(job => job.Name == name);

    public static Effect Hazard(Study study, VarianceMethod variance, StudyData data) =>
        study.HazardRatio("time", "status").WithVariance(variance).Fit(data).LogHazardRatio;
}
