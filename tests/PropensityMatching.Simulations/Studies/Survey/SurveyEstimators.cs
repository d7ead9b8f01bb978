namespace PropensityMatching.Simulations;

/// <summary>The estimators of Lee, Yang and Rui as described, and the variants that their tables point to.</summary>
internal static class SurveyEstimators
{
    public const string Pairs = "MAT1:1";
    public const string Triples = "MAT1:3";
    public const string Strata = "STRAT10";
    public const string Weighting = "IPTW";
    public const string Regression = "PSRA";

    public static readonly string[] Main = [Pairs, Strata, Weighting, Regression];

    private static readonly string Formula = string.Join(" + ", SurveyPopulation.Covariates);

    private static readonly Dictionary<string, Adjustment> Adjustments = new()
    {
        [Pairs] = Adjustment.GreedyPairs(),
        [Triples] = Adjustment.GreedyPairs().WithRatio(3),
        [Strata] = Adjustment.Stratification(10),
        [Weighting] = Adjustment.Weighting(),
        [Regression] = Adjustment.ScoreRegression(),
        [VariantOf(Pairs)] = Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2),
        [VariantOf(Triples)] = Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2).WithRatio(3),
    };

    public static string VariantOf(string estimator) => estimator switch
    {
        Pairs or Triples => $"{estimator}+caliper",
        Regression => $"{estimator}+odds",
        _ => estimator,
    };

    public static Fitter Fit(string estimator, SurveyDesign design, VarianceMethod variance) =>
        (study, data) => estimator == VariantOf(Regression)
            ? RegressWithOdds(study, design, variance, data)
            : Difference(Scored(study, design).WithAdjustment(Adjustments[estimator]), variance, data);

    private static Study Scored(Study study, SurveyDesign design) => study.WithPropensity(Formula).WithSurvey(design);

    private static Effect Difference(Study study, VarianceMethod variance, StudyData data) =>
        study.WithEstimand(Estimand.Att).MeanDifference("y").WithVariance(variance).Fit(data).Difference;

    // The score enters as known, so a variance method cannot refit it.
    private static Effect RegressWithOdds(Study study, SurveyDesign design, VarianceMethod variance, StudyData data)
    {
        AdjustedSample weighted =
            Scored(study, design).WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Att).Adjust(data);
        return Difference(
            study.WithPropensity(PropensityModel.Known("score"))
                .WithAdjustment(Adjustment.ScoreRegression())
                .WithSurvey(design.WithWeightInScore(SurveyWeightUse.Weight)),
            variance,
            data.WithColumn("score", weighted.Scores).WithColumn("weight", weighted.Weights));
    }
}
