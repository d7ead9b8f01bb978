namespace PropensityMatching.Simulations;

/// <summary>Yang and Zhang (2022): Table 3 and Figure 1.</summary>
internal sealed class DoubleScoreStudy : ISimulationStudy
{
    public const int PaperSamples = 1000;
    public const int Replicates = 100;
    public const int ReplicatedSamples = 300;
    public const string BothWrong = "dsm0101 replicated";
    private const int Matches = 5;

    // The paper prints nine slopes for ten covariates. Halved, they give the quantile effect that it states.
    public static readonly double[] OutcomeSlopes = [0.5, 0.5, 0.5, 0.5, 0.5, -0.5, -0.5, -0.5, -0.5, -0.5];

    // The paper's digits: the right and the wrong propensity model, then the right and the wrong prognostic model.
    private static readonly string[] ModelSets =
        ["1010", "0110", "1001", "0101", "1111", "1110", "1101", "1011", "0111"];

    private static readonly string[] Formulas =
        [string.Join(" + ", DoubleScoreDesign.Transformed), string.Join(" + ", DoubleScoreDesign.Observed)];

    public static IEnumerable<(string Method, string Models, Adjustment Adjustment)> Estimators =>
    [
        ("naive", "", Adjustment.None()),
        ("m.x", "", Adjustment.CovariateMatching(Formulas[1], Matches)),
        .. Each("ipw", ["1000", "0100"], Adjustment.Weighting()),
        .. Each("aipw", ModelSets[..4], Adjustment.AugmentedWeighting().WithoutNormalization()),
        .. Each("mrw", ModelSets, Adjustment.MultiplyRobustWeighting()),
        .. Each("psm", ["1000", "0100"], Adjustment.NearestNeighbor(Matches).WithBiasCorrection(2)),
        .. Each("pgm", ["0010", "0001"], Adjustment.PrognosticScore(Matches)),
        .. Each("dsm", ModelSets, Adjustment.DoubleScore(Matches)),
    ];

    public string Name => "double-score";

    public bool RerunsPaper => true;

    public IEnumerable<Scenario> Scenarios()
    {
        var design = new DoubleScoreDesign(OutcomeSlopes);
        Method[] methods = [.. Methods(design.QuantileEffect)];
        return
        [
            new Scenario("moderate", draws => design.Draw(draws, extreme: false), methods),
            new Scenario("extreme", draws => design.Draw(draws, extreme: true), methods),
        ];
    }

    public Section Report(StudyResults results) =>
        new DoubleScoreReport(results).Write([.. PublishedFigure.ReadAll(Name)]);

    private static IEnumerable<(string, string, Adjustment)> Each(
        string method, string[] sets, Adjustment adjustment) => sets.Select(models => (method, models, adjustment));

    private static IEnumerable<Method> Methods(double quantileEffect)
    {
        foreach ((string method, string models, Adjustment adjustment) in Estimators)
        {
            Study Adjust(Study study) => WithModels(study, models).WithAdjustment(adjustment);

            Method[] Effects(string name, int samples, VarianceMethod variance) =>
            [
                new($"{name} QTE", samples, quantileEffect, (study, data) => Adjust(study)
                    .QuantileDifference("y", DoubleScoreDesign.Probability)
                    .WithVariance(variance)
                    .Fit(data).Differences[0]),
                new($"{name} ATE", samples, 0, (study, data) =>
                    Adjust(study).MeanDifference("y").WithVariance(variance).Fit(data).Difference),
            ];

            Method[] replicated = method == "dsm"
                ? Effects($"dsm{models} replicated", ReplicatedSamples, VarianceMethod.TwoStageReplication(Replicates))
                : [];
            foreach (Method effect in Effects(method + models, PaperSamples, VarianceMethod.None()).Concat(replicated))
            {
                yield return effect;
            }
        }
    }

    public static Study WithModels(Study study, string models)
    {
        string[] Chosen(int first) =>
            [.. Formulas.Where((_, index) => models.ElementAtOrDefault(first + index) == '1')];

        PropensityModel[] propensity = Array.ConvertAll(Chosen(0), PropensityModel.Logistic);
        PrognosticModel[] prognostic = Array.ConvertAll(Chosen(2), formula => PrognosticModel.Linear("y", formula));
        study = propensity.Length > 0 ? study.WithPropensity(propensity) : study;
        return prognostic.Length > 0 ? study.WithPrognostic(prognostic) : study;
    }
}
