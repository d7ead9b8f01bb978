namespace PropensityMatching.Simulations;

/// <summary>One analysis of a stress design, with the variance method that the library picks.</summary>
internal sealed record StressFit(string Name, Adjustment Adjustment, Estimand Estimand = Estimand.Ate)
{
    public const int Samples = 1000;

    public static readonly StressFit Matched = new("one match", Adjustment.NearestNeighbor());
    public static readonly StressFit FiveMatches = new("five matches", Adjustment.NearestNeighbor(5));
    public static readonly StressFit Corrected =
        new("five matches, corrected", Adjustment.NearestNeighbor(5).WithBiasCorrection(2));
    public static readonly StressFit DoubleScore = new("double score", Adjustment.DoubleScore(5));
    public static readonly StressFit Pairs = new("pairs", Adjustment.OptimalPairs(), Estimand.Att);
    public static readonly StressFit Weighted = new("weighting", Adjustment.Weighting());
    public static readonly StressFit Augmented = new("augmented weighting", Adjustment.AugmentedWeighting());

    public static readonly SurveyDesign StratifiedSurvey =
        SurveyDesign.Of("weight").WithClusters("cluster").WithStrata("stratum");

    private static readonly Dictionary<(StressDesign, Estimand), StressTruth> Truths = [];

    public StressFit InTreated => this with { Estimand = Estimand.Att };

    public SurveyDesign? Survey { get; init; }

    public StressFit In(SurveyDesign survey) => this with { Survey = survey };

    public Method Mean(StressDesign design) =>
        MethodOf("mean", design, TruthOf(design).MeanDifference, (study, data) =>
        {
            MeanDifferenceResult result = WithModel(study, PrognosticModel.Linear("y", design.Formula))
                .MeanDifference("y")
                .Fit(data);
            return Finding.Of(result.Difference, result.Warnings);
        });

    public Method Hazard(StressDesign design) => Hazard(design, TruthOf(design).LogHazardRatio());

    public Method Hazard(StressDesign design, double truth) =>
        MethodOf("log hazard ratio", design, truth, (study, data) =>
        {
            HazardRatioResult result = WithModel(study, PrognosticModel.Cox("time", "status", design.Formula))
                .HazardRatio("time", "status")
                .Fit(data);
            return Finding.Of(result.LogHazardRatio, result.Warnings);
        });

    public Method ControlSurvival(StressDesign design) =>
        MethodOf("control survival at 3", design, TruthOf(design).Survival(arm: 0, time: 3), (study, data) =>
        {
            HazardRatioResult result = study.HazardRatio("time", "status").Fit(data);
            SurvivalPoint point = result.Curves.Control.At(3);
            var finding = new Finding(point.Survival, point.StandardError, point.Lower, point.Upper);
            return finding with { Warnings = result.Warnings };
        });

    private StressTruth TruthOf(StressDesign design)
    {
        lock (Truths)
        {
            if (!Truths.TryGetValue((design, Estimand), out StressTruth? truth))
            {
                truth = new StressTruth(design, Estimand);
                Truths.Add((design, Estimand), truth);
            }

            return truth;
        }
    }

    private Study WithModel(Study study, PrognosticModel model) =>
        Adjustment is DoubleScoreAdjustment or AugmentedWeightingAdjustment ? study.WithPrognostic(model) : study;

    private Method MethodOf(string effect, StressDesign design, double truth, Fitter fit) =>
        new($"{Name}; {Estimand.ToString().ToUpperInvariant()}; {effect}", Samples, truth, (study, data) =>
        {
            study = study.WithPropensity(design.Formula).WithAdjustment(Adjustment).WithEstimand(Estimand);
            return fit(Survey is null ? study : study.WithSurvey(Survey), data);
        });
}
