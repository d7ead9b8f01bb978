namespace PropensityMatching.Tests;

/// <summary>Linearization against brute force: the derivative of the whole analysis in each cluster's weight.</summary>
public class LinearizationTests
{
    private const int Clusters = 24;
    private const double Step = 1e-4;

    private static readonly StudyData Data = SimulatedCohort
        .Draw(300, seed: 2)
        .Change("time", (time, _) => Math.Round(time, 1));
    private static readonly SurveyDesign Design = SurveyDesign.Of("weight").WithClusters("cluster");

    private static readonly Study Weighted = Study
        .Of("treated")
        .WithPropensity("x1 + x2 + x3")
        .WithAdjustment(Adjustment.Weighting())
        .WithSurvey(Design);

    private static readonly Dictionary<string, Study> Studies = new()
    {
        ["ATE"] = Weighted,
        ["ATT"] = Weighted.WithEstimand(Estimand.Att),
        ["ATC"] = Weighted.WithEstimand(Estimand.Atc),
        ["ATO"] = Weighted.WithEstimand(Estimand.Ato),
        ["probit"] = Weighted.WithPropensity(PropensityModel.Probit("x1 + x2 + x3")),
        ["known"] = Weighted.WithPropensity(PropensityModel.Known("score")),
        ["regression"] = Weighted.WithAdjustment(Adjustment.OutcomeRegression("x1 + x3")),
        ["entropy, ATE"] = Weighted.WithAdjustment(Adjustment.EntropyBalancing("x1 + x2 + x3")),
        ["entropy, ATT"] = Weighted.WithAdjustment(Adjustment.EntropyBalancing("x1 + x2")).WithEstimand(Estimand.Att),
        ["truncated"] = Weighted.WithAdjustment(Adjustment.Weighting().WithTruncation(2.5)),
        ["Horvitz-Thompson"] = Weighted
            .WithAdjustment(Adjustment.Weighting().WithoutNormalization())
            .WithEstimand(Estimand.Att),
        ["truncated, stabilized"] =
            Weighted.WithAdjustment(Adjustment.Weighting().WithStabilization().WithTruncation(1.3)),
        ["truncated, augmented"] = Weighted
            .WithPrognostic(PrognosticModel.Linear("status", "x1 + x4"))
            .WithAdjustment(Adjustment.AugmentedWeighting().WithTruncation(2.5)),
        ["interactions, ATT"] = Weighted
            .WithAdjustment(Adjustment.OutcomeRegression("treated * (x1 + x3) + x2"))
            .WithEstimand(Estimand.Att),
        ["logistic"] = Weighted.WithAdjustment(Adjustment.OutcomeRegression("treated * x3 + x1").WithLogistic()),
        ["score regression, ATE"] = Weighted.WithAdjustment(Adjustment.ScoreRegression()),
        ["score regression, ATT"] = Weighted.WithAdjustment(Adjustment.ScoreRegression()).WithEstimand(Estimand.Att),
    };

    private static readonly Study Doubly = Weighted
        .WithPrognostic(PrognosticModel.Linear("y", "x1 + x3 + x4"))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static readonly Dictionary<string, Study> Augmented = new()
    {
        ["ATE"] = Doubly,
        ["ATT"] = Doubly.WithEstimand(Estimand.Att),
        ["unnormalized"] = Doubly.WithAdjustment(Adjustment.AugmentedWeighting().WithoutNormalization()),
    };

    private static VarianceMethod Linearization => VarianceMethod.Linearization();

    public static TheoryData<string> ForMeans => [.. Studies.Keys];

    public static TheoryData<string> ForSurvival =>
        ["ATE", "ATT", "ATC", "ATO", "probit", "known", "regression",
        "entropy, ATE", "entropy, ATT", "truncated"];

    public static TheoryData<string> ForAugmentation => [.. Augmented.Keys];

    [Theory]
    [MemberData(nameof(ForMeans))]
    public void Means(string study) => Check(Studies[study].MeanDifference("status").WithVariance(Linearization).Fit);

    [Theory]
    [MemberData(nameof(ForAugmentation))]
    public void Augmented_means(string study) =>
        Check(Augmented[study].MeanDifference("y").WithVariance(Linearization).Fit);

    [Theory]
    [MemberData(nameof(ForSurvival))]
    public void Restricted_means(string study) =>
        Check(Studies[study].RestrictedMean("time", "status", 2).WithVariance(Linearization).Fit);

    [Theory]
    [MemberData(nameof(ForSurvival))]
    public void Hazard_ratios(string study) =>
        Check(Studies[study].HazardRatio("time", "status").WithVariance(Linearization).Fit);

    [Theory]
    [InlineData("ATE")]
    [InlineData("ATT")]
    [InlineData("regression")]
    [InlineData("interactions, ATT")]
    [InlineData("truncated")]
    [InlineData("entropy, ATT")]
    [InlineData("Horvitz-Thompson")]
    public void Attrition(string study) =>
        Check(data => Studies[study].WithAttrition("treated + x4").MeanDifference("y").WithVariance(Linearization)
            .Fit(data.Change("y", (y, row) => row % 5 == 0 ? double.NaN : y)));

    [Theory]
    [InlineData("ATT")]
    [InlineData("entropy, ATE")]
    public void Regression_in_the_adjusted_sample(string study)
    {
        Check(Studies[study].MeanDifference("y").WithCovariates("treated * x3 + x4").WithVariance(Linearization).Fit);
        Check(Studies[study].RestrictedMean("time", "status", 2).WithCovariates("x3").WithVariance(Linearization).Fit);
    }

    [Theory]
    [InlineData("ATE", Estimand.Ate)]
    [InlineData("ATE", Estimand.Att)]
    [InlineData("ATE", Estimand.Ato)]
    [InlineData("entropy, ATE", Estimand.Att)]
    [InlineData("truncated, stabilized", Estimand.Ate)]
    [InlineData("truncated, augmented", Estimand.Att)]
    public void A_pair_among_three_arms(string name, Estimand estimand)
    {
        Study study = Studies[name].WithEstimand(estimand).WithTreatedValue(2);
        StudyData ThreeArms(StudyData data) => data.Change("treated", (treated, row) => row % 7 < 2 ? 2 : treated);

        Check(data => study.MeanDifference("status").WithVariance(Linearization)
            .FitArms(ThreeArms(data), "0").Results[0]);
        if (name == "truncated, stabilized")
        {
            HazardRatioEstimator hazard = study.HazardRatio("time", "status").WithVariance(Linearization);
            Check(data => hazard.FitArms(ThreeArms(data), "0").Results[0]);
        }
    }

    private static void Check(Func<StudyData, EffectResult> fit)
    {
        IReadOnlyList<Effect> Nudged(int cluster, double step) =>
            fit(
                Data.Change("weight", (weight, row) => row % Clusters == cluster ? weight * (1 + step) : weight)
            ).Effects;
        double[][] derivatives =
        [
            .. Enumerable
                .Range(0, Clusters)
                .Select(cluster =>
                    Nudged(cluster, Step)
                        .Zip(Nudged(cluster, -Step), (up, down) => (up.Estimate - down.Estimate) / (2 * Step))
                        .ToArray()),
        ];
        IReadOnlyList<Effect> effects = fit(Data).Effects;

        effects
            .Select(effect => effect.StandardError)
            .ShouldBeNear(
                effects.Select(
                    (_, index) => Math.Sqrt(derivatives.Sum(row => row[index] * row[index]) * Clusters / (Clusters - 1))
                ),
                1e-5);
    }
}
