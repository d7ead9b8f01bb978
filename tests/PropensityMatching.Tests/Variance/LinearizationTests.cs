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
        ["Horvitz-Thompson"] = Weighted
            .WithAdjustment(Adjustment.Weighting().WithoutNormalization())
            .WithEstimand(Estimand.Att),
        ["score regression, ATE"] = Weighted.WithAdjustment(Adjustment.ScoreRegression()),
        ["score regression, ATT"] = Weighted.WithAdjustment(Adjustment.ScoreRegression()).WithEstimand(Estimand.Att),
    };

    public static TheoryData<string> ForMeans => [.. Studies.Keys];

    public static TheoryData<string> ForSurvival => [.. Studies.Keys.TakeWhile(name => name != "Horvitz-Thompson")];

    [Theory]
    [MemberData(nameof(ForMeans))]
    public void Means(string study) => Check(data => Studies[study].MeanDifference("status").Fit(data));

    [Theory]
    [MemberData(nameof(ForSurvival))]
    public void Restricted_means(string study) =>
        Check(data => Studies[study].RestrictedMean("time", "status", 2).Fit(data));

    [Theory]
    [MemberData(nameof(ForSurvival))]
    public void Hazard_ratios(string study) => Check(data => Studies[study].HazardRatio("time", "status").Fit(data));

    [Theory]
    [InlineData("ATE")]
    [InlineData("ATT")]
    [InlineData("regression")]
    [InlineData("entropy, ATT")]
    [InlineData("Horvitz-Thompson")]
    public void Attrition(string study) =>
        Check(data => Studies[study].WithAttrition("treated + x4").MeanDifference("y")
            .Fit(data.Change("y", (y, row) => row % 5 == 0 ? double.NaN : y)));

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
