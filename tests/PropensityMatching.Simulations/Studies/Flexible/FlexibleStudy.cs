namespace PropensityMatching.Simulations;

/// <summary>The default intervals on cross-fitted scores, where no model is told its form.</summary>
internal sealed class FlexibleStudy : CoverageStudy
{
    private const int Samples = 1000;
    private const int Patients = 1_000_000;

    /// <summary>The binary outcome is whether the continuous one is above this.</summary>
    private const double Threshold = 1.5;

    private static readonly StressDesign Curved = StressDesigns.Base with
    {
        RowCount = 2000,
        Intercept = -0.7,
        Logit = x => (0.7 * Math.Sin(2 * x[0])) + (0.4 * x[1] * x[2]) + (x[3] > 0.5 ? 0.6 : 0),
        Index = x => Math.Sin(2 * x[0]) + (0.5 * x[1] * x[2]) + (0.5 * Math.Abs(x[3])),
        Effect = x => 1 + (0.5 * x[1]),
    };

    private static readonly Analysis Augmented = new("augmented weighting", Adjustment.AugmentedWeighting());
    private static readonly Analysis Matched = new("double score", Adjustment.DoubleScore(5));

    public override string Name => "flexible";

    protected override string Title => "Flexible and lasso scores";

    protected override string Description => $"""
        Both models are `Flexible`, unless the fit says `Lasso`, and the variance is the default. The base design has
        1,000 rows and five N(0, 1) covariates, with logit e = (x1 + x2)/2, L = (x1 + x2 + x3)/2 and
        Y = L + δW + N(0, 1), where δ = 1. A risk is that of Y > {Threshold}. For survival, the hazard is
        0.2 exp(L − δW/2), censoring is uniform up to 10, and the Cox model is linear in the covariates. The true values
        come from a large population of potential outcomes.

        | Design | Change from the base |
        |---|---|
        | missing square | logit e = −1.5 + 0.3 x1 + 0.5 x2 + 0.3(x1² − 1), and L gains 0.4(x1² − 1) |
        | curved | 2,000 rows; logit e = −0.7 + 0.7 sin 2x1 + 0.4 x2 x3 + 0.6(x4 > 0.5); L = sin 2x1 + 0.5 x2 x3 + 0.5 abs(x4); δ = 1 + x2/2 |
        | varying effect | logit e is 2 lower, and δ = 1 + 2(x1 + x2) |
        | skewed | Four lognormal covariates; logit e = −2.4 + 0.3(x1 + x2); L = 0.3(x1 + x2 + x3 − 5) |
        | small sample | 150 rows, and logit e is 1 lower |
        | hospitals | 30 stated clusters of 50, which add 0.4 N(0, 1) to L and 0.5 N(0, 1) to δ; logit e is 1.7 lower |
        | survey | 30 clusters of 40 in 15 strata, sampled on x1 and the outcome; logit e is 1.5 lower |
        | many covariates | 100 of them; logit e = −1.2 + 0.22 × the sum of 10; L = 0.25 × the sum of 20 |
        """;

    public override IEnumerable<Scenario> Scenarios()
    {
        Analysis treated = Augmented with { Estimand = Estimand.Att };
        Analysis[] means = [Augmented, treated];
        Analysis[] all =
        [
            .. means,
            .. means.Select(analysis => analysis with { IsRisk = true }),
            Matched,
            Matched with { Estimand = Estimand.Att },
        ];
        SurveyDesign sites = SurveyDesign.EqualWeights().WithClusters("cluster");
        SurveyDesign survey = SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster");
        return
        [
            ScenarioOf("base", StressDesigns.Base, all),
            ScenarioOf("missing square", StressDesigns.MissingSquare, all),
            SurvivalOf("base, survival", StressDesigns.Base),
            SurvivalOf("missing square, survival", StressDesigns.MissingSquare),
            ScenarioOf("curved", Curved, [treated]),
            ScenarioOf("varying effect", StressDesigns.VaryingEffect, means),
            ScenarioOf("skewed", StressDesigns.SkewedCovariates, [treated]),
            ScenarioOf("small sample", StressDesigns.SmallSample, means),
            ScenarioOf("hospitals", StressDesigns.Hospitals, [Augmented with { Survey = sites }]),
            ScenarioOf("survey", StressDesigns.PairedClusters, [treated with { Survey = survey }]),
            ScenarioOf("many covariates", StressDesigns.ManyCovariates, [.. means.Select(analysis => analysis with { IsLasso = true })]),
        ];
    }

    private static Scenario ScenarioOf(string name, StressDesign design, Analysis[] analyses) => new(
        name,
        draws => design.Draw(draws).WithColumn("high", row => row.Number("y") > Threshold ? 1 : 0),
        Array.ConvertAll(analyses, analysis =>
            new Method($"{analysis}", Samples, TruthOf(design, analysis), (study, data) =>
                analysis.Fit(study, design.Formula, data))));

    private static Scenario SurvivalOf(string name, StressDesign design)
    {
        double truth = new StressTruth(design, Estimand.Att).LogHazardRatio();
        Method MethodOf(string fit, Func<Study, Study> adjust) =>
            new($"{fit}; ATT; log hazard ratio", Samples, truth, (study, data) =>
            {
                HazardRatioResult result = adjust(study)
                    .WithPropensity(PropensityModel.Flexible(design.Formula))
                    .WithEstimand(Estimand.Att)
                    .HazardRatio("time", "status")
                    .Fit(data);
                return Finding.Of(result.LogHazardRatio, result.Warnings);
            });

        PrognosticModel cox = PrognosticModel.Cox("time", "status", design.Formula);
        return new Scenario(
            name,
            design.Draw,
            [
                MethodOf("weighting on the score alone", study => study.WithAdjustment(Adjustment.Weighting())),
                MethodOf("augmented by Cox", study => study.WithPrognostic(cox).WithAdjustment(Augmented.Adjustment)),
            ]);
    }

    private static double TruthOf(StressDesign design, Analysis analysis)
    {
        // An effect that is the same for all needs no population, which is slow to draw with many covariates.
        if (design.Effect == StressDesigns.Base.Effect && !analysis.IsRisk)
        {
            return 1;
        }

        var draws = new Draws("flexible population", 0);
        double Value(double outcome) => !analysis.IsRisk ? outcome : outcome > Threshold ? 1 : 0;
        double effects = 0;
        double total = 0;
        for (int index = 0; index < Patients; index++)
        {
            StressDesign.Patient patient = design.DrawPatient(draws);
            double weight = analysis.Estimand == Estimand.Att ? patient.Propensity : 1;
            effects += weight * (Value(patient.Outcome(1)) - Value(patient.Outcome(0)));
            total += weight;
        }

        return effects / total;
    }

    private sealed record Analysis(string Name, Adjustment Adjustment)
    {
        public Estimand Estimand { get; init; }

        public bool IsRisk { get; init; }

        public bool IsLasso { get; init; }

        public SurveyDesign? Survey { get; init; }

        public Finding Fit(Study study, string formula, StudyData data)
        {
            string outcome = IsRisk ? "high" : "y";
            MeanDifferenceResult result = (Survey is null ? study : study.WithSurvey(Survey))
                .WithPropensity(IsLasso ? PropensityModel.Lasso(formula) : PropensityModel.Flexible(formula))
                .WithPrognostic(
                    IsLasso ? PrognosticModel.Lasso(outcome, formula) : PrognosticModel.Flexible(outcome, formula))
                .WithAdjustment(Adjustment)
                .WithEstimand(Estimand)
                .MeanDifference(outcome)
                .Fit(data);
            return Finding.Of(result.Difference, result.Warnings);
        }

        public override string ToString() =>
            $"{(IsLasso ? "Lasso, " : "")}{Name}; {Estimand.ToString().ToUpperInvariant()}; {(IsRisk ? "risk" : "mean")}";
    }
}
