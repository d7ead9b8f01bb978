using static PropensityMatching.Simulations.SurveyEstimators;

namespace PropensityMatching.Simulations;

/// <summary>Lee, Yang and Rui: Tables 1 to 8.</summary>
internal sealed class SurveyStudy : ISimulationStudy
{
    public const int PaperSamples = 1000;
    public const int ReplicatedSamples = 200;
    public const int Replicates = 200;

    public static readonly SurveyDesign Design =
        SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster");

    private static readonly (double Strata, double Clusters)[] Deviations =
        [(0.35, 0.25), (0.35, 0.15), (0.35, 0.05), (0.25, 0.35), (0.15, 0.35), (0.05, 0.35)];

    private static readonly (string Name, SurveyWeightUse Use)[] Scores =
        [("PS1", SurveyWeightUse.Ignore), ("PS2", SurveyWeightUse.Weight), ("PS3", SurveyWeightUse.Covariate)];

    public string Name => "survey";

    public bool RerunsPaper => true;

    public IEnumerable<Scenario> Scenarios()
    {
        foreach ((int index, (double strata, double clusters)) in Deviations.Index())
        {
            string name = $"POP{index + 1}";
            string[] described = index == 0 ? [.. Main, Triples, ReusedTriples] : Main;
            var population = new SurveyPopulation(new Draws($"{name} population", 0), strata, clusters);
            yield return new Scenario(name, population.Draw, [
                .. Estimates(described, PaperSamples, population.Att),
                .. index == 0 ? Variances(population.Att) : []]);
        }
    }

    public Section Report(StudyResults results) =>
        new SurveyReport(results).Write([.. PublishedFigure.ReadAll(Name)]);

    private static IEnumerable<Method> Estimates(IEnumerable<string> estimators, int samples, double att) =>
        from score in Scores
        from estimator in estimators
        let fit = Fit(estimator, Design.WithWeightInScore(score.Use), VarianceMethod.None())
        select new Method($"{score.Name} {estimator}", samples, att, fit);

    // Table 8 has the shortcut bootstrap only under PS2.
    private static IEnumerable<Method> Variances(double att) =>
        from score in Scores
        from estimator in Main
        from variance in VariancesOf(estimator, Design.WithWeightInScore(score.Use))
        where score.Name == "PS2" || !variance.Name.EndsWith("shortcut bootstrap", StringComparison.Ordinal)
        select new Method($"{score.Name} {variance.Name}", ReplicatedSamples, att, variance.Fit);

    private static IEnumerable<(string Name, Fitter Fit)> VariancesOf(string estimator, SurveyDesign design) =>
    [
        ($"{estimator} jackknife", Fit(estimator, design, VarianceMethod.Jackknife())),
        ($"{estimator} shortcut jackknife", Fit(estimator, design, VarianceMethod.Jackknife().WithoutRefit())),
        Sitter(estimator, design),
        ShortcutBootstrap(estimator, design),
    ];

    // The mirror-match is built on the sampling fraction, so it alone is told the population's size.
    private static (string, Fitter) Sitter(string estimator, SurveyDesign design) => (
        $"{estimator} bootstrap",
        Fit(
            estimator,
            design.WithPopulationSizes("clusters"),
            VarianceMethod.SitterBootstrap(Replicates).WithPercentileInterval()));

    private static (string, Fitter) ShortcutBootstrap(string estimator, SurveyDesign design) => (
        $"{estimator} shortcut bootstrap", Fit(estimator, design, VarianceMethod.Bootstrap(Replicates).WithoutRefit()));
}
