using static PropensityMatching.Simulations.RestrictedMeanDesign;

namespace PropensityMatching.Simulations;

/// <summary>Lin, Ni and Lu: Tables 2 and 3.</summary>
internal sealed class RestrictedMeanStudy : ISimulationStudy
{
    public const int PaperSamples = 500;
    private const double RateForNoCensoring = 1e-8;

    private static readonly double[] CensoredShares = [0, 0.2, 0.4, 0.6];

    // Table 1, but for its last row, which cannot be read. With no effect, Tables 2 and 3 share their scenarios.
    private static readonly (string Hazards, double Effect, double[] CensoringRates)[] Settings =
    [
        ("PH", 0, [0.0051, 0.0142, 0.0467]),
        ("PH", -0.4, [0.004616, 0.0124, 0.0345]),
        ("PH", -0.8, [0.00421, 0.011, 0.0272]),
        ("PH", -1.2, [0.003872, 0.00992, 0.0226]),
        ("PH", -2, [0.0034, 0.0084, 0.01731]),
        ("NP", -0.4, [0.003644, 0.00904, 0.0189]),
        ("NP", -0.8, [0.00343, 0.0084, 0.01692]),
        ("NP", -1.2, [0.00324, 0.00787, 0.01542]),
        ("NP", -2, [0.002904606, 0.006893202, 0.01321382]),
    ];

    public string Name => "restricted-mean";

    public bool RerunsPaper => true;

    public IEnumerable<Scenario> Scenarios() =>
        from setting in Settings
        let rates = setting.CensoringRates
        let design = new RestrictedMeanDesign(setting.Hazards == "PH", setting.Effect)
        from censoring in CensoredShares.Zip(rates.Prepend(RateForNoCensoring), (share, rate) => (share, rate))
        select new Scenario(
            $"{setting.Hazards} beta {setting.Effect} censored {censoring.share}",
            draws => design.Draw(draws, censoring.rate),
            Methods(design, setting.Effect));

    public Section Report(StudyResults results) =>
        new RestrictedMeanReport(results).Write([.. PublishedFigure.ReadAll(Name)]);

    private static Method[] Methods(RestrictedMeanDesign design, double effect) =>
    [
        Rmst("matched", design.Att, study => ForTreated(study, Adjustment.OptimalPairs()), VarianceMethod.Murray()),
        Rmst(
            "regression",
            design.Ate,
            study => study.WithAdjustment(Adjustment.OutcomeRegression(OutcomeCovariates)),
            VarianceMethod.Robust()),
        Rmst("weighted", design.Att, study => ForTreated(study, Adjustment.Weighting()), VarianceMethod.Robust()),
        new("Cox", PaperSamples, effect, (study, data) => ForTreated(study, Adjustment.Weighting())
            .HazardRatio("time", "status")
            .WithCovariates(OutcomeCovariates)
            .WithVariance(VarianceMethod.Robust())
            .Fit(data).LogHazardRatio),
    ];

    private static Method Rmst(string name, double truth, Func<Study, Study> adjust, VarianceMethod variance) =>
        new(name, PaperSamples, truth, (study, data) =>
            adjust(study).RestrictedMean("time", "status", Tau).WithVariance(variance).Fit(data).Difference);

    public static Study ForTreated(Study study, Adjustment adjustment) =>
        study.WithPropensity(ScoreCovariates).WithAdjustment(adjustment).WithEstimand(Estimand.Att);
}
