namespace PropensityMatching.Simulations;

/// <summary>Lee, Yang and Rui: Tables 1 to 8.</summary>
internal sealed class SurveyStudy : ISimulationStudy
{
    public const int PaperSamples = 1000;
    private const int ReplicatedSamples = 200;
    private const int Replicates = 200;

    private static readonly string Formula = string.Join(" + ", SurveyPopulation.Covariates);

    private static readonly (double Strata, double Clusters)[] Deviations =
        [(0.35, 0.25), (0.35, 0.15), (0.35, 0.05), (0.25, 0.35), (0.15, 0.35), (0.05, 0.35)];

    private static readonly (string Name, SurveyWeightUse Use)[] Scores =
        [("PS1", SurveyWeightUse.Ignore), ("PS2", SurveyWeightUse.Weight), ("PS3", SurveyWeightUse.Covariate)];

    private static readonly (string Name, Adjustment Adjustment)[] Estimators =
    [
        ("MAT1:1", Adjustment.GreedyPairs()),
        ("STRAT10", Adjustment.Stratification(10)),
        ("IPTW", Adjustment.Weighting()),
        ("PSRA", Adjustment.ScoreRegression()),
    ];

    public string Name => "survey";

    public IEnumerable<Scenario> Scenarios()
    {
        foreach ((int index, (double strata, double clusters)) in Deviations.Index())
        {
            string name = $"POP{index + 1}";
            var population = new SurveyPopulation(new Draws($"{name} population", 0), strata, clusters);
            yield return new Scenario(name, population.Draw, [.. Methods(population.Att, withVariances: index == 0)]);
        }
    }

    public Section Report(StudyResults results) =>
        new SurveyReport(results).Write([.. PublishedFigure.ReadAll(Name)]);

    private static IEnumerable<Method> Methods(double att, bool withVariances)
    {
        foreach ((string score, SurveyWeightUse use) in Scores)
        {
            SurveyDesign survey =
                SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster").WithWeightInScore(use);

            Method Mean(string name, int samples, Adjustment adjustment, SurveyDesign design, VarianceMethod variance) =>
                new($"{score} {name}", samples, att, (study, data) => study
                    .WithPropensity(Formula)
                    .WithAdjustment(adjustment)
                    .WithEstimand(Estimand.Att)
                    .WithSurvey(design)
                    .MeanDifference("y")
                    .WithVariance(variance)
                    .Fit(data).Difference);

            foreach ((string name, Adjustment adjustment) in Estimators)
            {
                yield return Mean(name, PaperSamples, adjustment, survey, VarianceMethod.None());
                foreach ((string label, SurveyDesign design, VarianceMethod variance) in
                    withVariances ? Variances(survey, use) : [])
                {
                    yield return Mean($"{name} {label}", ReplicatedSamples, adjustment, design, variance);
                }
            }

            if (withVariances)
            {
                Adjustment triples = Adjustment.GreedyPairs().WithRatio(3);
                yield return Mean("MAT1:3", PaperSamples, triples, survey, VarianceMethod.None());
            }
        }
    }

    private static IEnumerable<(string, SurveyDesign, VarianceMethod)> Variances(SurveyDesign survey, SurveyWeightUse use)
    {
        yield return ("jackknife", survey, VarianceMethod.Jackknife());
        yield return ("shortcut jackknife", survey, VarianceMethod.Jackknife().WithoutRefit());

        // The mirror-match is built on the sampling fraction, so it alone is told the population's size.
        VarianceMethod sitter = VarianceMethod.SitterBootstrap(Replicates).WithPercentileInterval();
        yield return ("bootstrap", survey.WithPopulationSizes("clusters"), sitter);
        if (use == SurveyWeightUse.Weight)
        {
            yield return ("shortcut bootstrap", survey, VarianceMethod.Bootstrap(Replicates).WithoutRefit());
        }
    }
}
