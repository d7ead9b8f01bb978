namespace PropensityMatching.Simulations;

/// <summary>Lee, Yang and Rui: Tables 1 to 8.</summary>
internal sealed class SurveyStudy : ISimulationStudy
{
    public const int PaperSamples = 1000;
    public const int ReplicatedSamples = 200;
    public const int Replicates = 200;
    public const int Redraws = 8;
    public const int RedrawSamples = 200;
    public const string WithCaliper = " caliper";

    private static readonly string Formula = string.Join(" + ", SurveyPopulation.Covariates);

    private static readonly SurveyDesign Design =
        SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster");

    private static readonly (double Strata, double Clusters)[] Deviations =
        [(0.35, 0.25), (0.35, 0.15), (0.35, 0.05), (0.25, 0.35), (0.15, 0.35), (0.05, 0.35)];

    private static readonly (string Name, SurveyWeightUse Use)[] Scores =
        [("PS1", SurveyWeightUse.Ignore), ("PS2", SurveyWeightUse.Weight), ("PS3", SurveyWeightUse.Covariate)];

    private static readonly Dictionary<string, Adjustment> Adjustments = new()
    {
        ["MAT1:1"] = Adjustment.GreedyPairs(),
        ["MAT1:3"] = Adjustment.GreedyPairs().WithRatio(3),
        ["STRAT10"] = Adjustment.Stratification(10),
        ["IPTW"] = Adjustment.Weighting(),
        ["PSRA"] = Adjustment.ScoreRegression(),
        [$"MAT1:1{WithCaliper}"] = Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2),
        [$"MAT1:3{WithCaliper}"] = Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2).WithRatio(3),
    };

    private static readonly string[] MainEstimators = ["MAT1:1", "STRAT10", "IPTW", "PSRA"];

    public string Name => "survey";

    public static string RedrawOf(string population, int redraw) => $"{population} redraw {redraw}";

    public IEnumerable<Scenario> Scenarios()
    {
        foreach ((int index, (double strata, double clusters)) in Deviations.Index())
        {
            string name = $"POP{index + 1}";
            string[] triples = index == 0 ? ["MAT1:3", $"MAT1:3{WithCaliper}"] : [];
            string[] redrawn = ["STRAT10", "IPTW", $"MAT1:1{WithCaliper}", .. triples.Skip(1)];
            var population = new SurveyPopulation(new Draws($"{name} population", 0), strata, clusters);
            yield return new Scenario(name, population.Draw, [
                .. Estimates(MainEstimators.Union(triples).Union(redrawn), PaperSamples, population.Att),
                .. index == 0 ? Variances(population.Att) : []]);

            // The paper's population is another random draw. These show how far that alone moves a figure.
            for (int redraw = 1; redraw <= Redraws; redraw++)
            {
                var other = new SurveyPopulation(new Draws($"{name} population", redraw), strata, clusters);
                yield return new Scenario(
                    RedrawOf(name, redraw), other.Draw, [.. Estimates(redrawn, RedrawSamples, other.Att)]);
            }
        }
    }

    public Section Report(StudyResults results) =>
        new SurveyReport(results).Write([.. PublishedFigure.ReadAll(Name)]);

    private static IEnumerable<Method> Estimates(IEnumerable<string> estimators, int samples, double att) =>
        from score in Scores
        from estimator in estimators
        let fit = Fit(estimator, Design.WithWeightInScore(score.Use), VarianceMethod.None())
        select new Method($"{score.Name} {estimator}", samples, att, fit);

    private static IEnumerable<Method> Variances(double att) =>
        from score in Scores
        from estimator in MainEstimators
        from variance in VarianceMethods(score.Use)
        let fit = Fit(estimator, variance.Design.WithWeightInScore(score.Use), variance.Method)
        select new Method($"{score.Name} {estimator} {variance.Name}", ReplicatedSamples, att, fit);

    private static IEnumerable<(string Name, SurveyDesign Design, VarianceMethod Method)> VarianceMethods(
        SurveyWeightUse use)
    {
        yield return ("jackknife", Design, VarianceMethod.Jackknife());
        yield return ("shortcut jackknife", Design, VarianceMethod.Jackknife().WithoutRefit());

        // The mirror-match is built on the sampling fraction, so it alone is told the population's size.
        VarianceMethod sitter = VarianceMethod.SitterBootstrap(Replicates).WithPercentileInterval();
        yield return ("bootstrap", Design.WithPopulationSizes("clusters"), sitter);
        if (use == SurveyWeightUse.Weight)
        {
            yield return ("shortcut bootstrap", Design, VarianceMethod.Bootstrap(Replicates).WithoutRefit());
        }
    }

    private static Func<Study, StudyData, Effect> Fit(string estimator, SurveyDesign design, VarianceMethod variance) =>
        (study, data) => study
            .WithPropensity(Formula)
            .WithAdjustment(Adjustments[estimator])
            .WithEstimand(Estimand.Att)
            .WithSurvey(design)
            .MeanDifference("y")
            .WithVariance(variance)
            .Fit(data).Difference;
}
