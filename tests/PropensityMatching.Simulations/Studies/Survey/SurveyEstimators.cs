namespace PropensityMatching.Simulations;

/// <summary>The estimators of Lee, Yang and Rui.</summary>
internal static class SurveyEstimators
{
    public const string Pairs = "MAT1:1";
    public const string Triples = "MAT1:3";
    public const string ReusedTriples = "MAT1:3 with replacement";
    public const string Strata = "STRAT10";
    public const string Weighting = "IPTW";
    public const string Regression = "PSRA";

    public static readonly string[] Main = [Pairs, Strata, Weighting, Regression];

    private static readonly string Formula = string.Join(" + ", SurveyPopulation.Covariates);

    private static readonly Dictionary<string, Adjustment> Adjustments = new()
    {
        [Pairs] = Adjustment.GreedyPairs(),
        [Triples] = Adjustment.GreedyPairs().WithRatio(3),
        [ReusedTriples] = Adjustment.NearestNeighbor(3),
        [Strata] = Adjustment.Stratification(10),
        [Weighting] = Adjustment.Weighting(),
        [Regression] = Adjustment.ScoreRegression(),
    };

    public static Fitter Fit(string estimator, SurveyDesign design, VarianceMethod variance) => (study, data) => study
        .WithPropensity(Formula)
        .WithSurvey(design)
        .WithAdjustment(Adjustments[estimator])
        .WithEstimand(Estimand.Att)
        .MeanDifference("y")
        .WithVariance(variance)
        .Fit(data).Difference;
}
