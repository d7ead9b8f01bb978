using static PropensityMatching.Simulations.GappyDesign;
using static PropensityMatching.Simulations.WholeStudyFits;

namespace PropensityMatching.Simulations;

/// <summary>Default intervals after entropy balancing, truncated weights and standardization.</summary>
internal sealed class WeightsStudy : CoverageStudy
{
    public override string Name => "weights";

    protected override string Title => "Balancing weights, truncation and standardization";

    protected override string Description => $"""
        {Design} Here m = 0.5.

        - **Small sample.** 200 rows, of which about 27% are treated. The regression has 12 coefficients.
        - **Survey.** 20 strata of 2 clusters, with lognormal weights. A cluster adds 0.4·N(0,1) to L and 0.5·N(0,1) to
          the effect.
        - **Weak overlap.** logit e = −0.5 + x1 + x2. Truncation biases plain weighting, and no interval allows for
          that. So its variance is checked against its own limit, whose distance from 1 is the bias, and one row shows
          what is left of the coverage of the true effect.
        """;

    public override IEnumerable<Scenario> Scenarios()
    {
        var design = new GappyDesign { Modification = 0.5 };
        yield return new Scenario("Cohort", design.Draw,
        [
            .. Fits(design, study => study),
            new("Entropy balancing, log hazard ratio", Samples, 0, (study, data) =>
                Balanced(study).HazardRatio("time", "status").Fit(data).LogHazardRatio),
        ]);

        GappyDesign small = design with { RowCount = 200, Intercept = -1.1 };
        yield return new Scenario("Small sample", small.Draw, Fits(small, study => study));
        yield return new Scenario(
            "Survey", (design with { IsSurvey = true }).Draw, Fits(design, study => study.WithSurvey(Survey))[..^1]);

        GappyDesign weak = design with { Slope = 1 };
        yield return new Scenario("Weak overlap", weak.Draw, Truncated(weak));
    }

    private static Study Balanced(Study study) => study.WithAdjustment(Adjustment.EntropyBalancing(Covariates));

    private static Method[] Fits(GappyDesign design, Func<Study, Study> sampled) =>
    [
        Mean("Entropy balancing", 1, study => Balanced(sampled(study))),
        Mean("Entropy balancing, ATT", design.Att, study => ForTreated(Balanced(sampled(study)))),
        Mean("Regression with interactions", 1, study => sampled(study).WithAdjustment(Interacting)),
        Mean("Regression with interactions, ATT", design.Att,
            study => ForTreated(sampled(study).WithAdjustment(Interacting))),
        Mean(
            "Logistic regression with interactions",
            design.RiskDifference,
            study => sampled(study).WithAdjustment(Interacting.WithLogistic()),
            outcome: "b"),
    ];

    private static Method[] Truncated(GappyDesign design)
    {
        WeightingAdjustment weighting = Adjustment.Weighting();
        Method AtQuantile(double probability) => Mean(
            $"Truncated at the {probability} quantile, own limit",
            design.LimitUnderCap(design.QuantileOfWeights(probability)),
            study => Scored(study, weighting.WithTruncationAtQuantile(probability)));

        return
        [
            Mean("Truncated at 10, own limit", design.LimitUnderCap(10),
                study => Scored(study, weighting.WithTruncation(10))),
            AtQuantile(0.99),
            AtQuantile(0.95),
            Mean("Truncated at the 0.99 quantile, true effect", 1,
                study => Scored(study, weighting.WithTruncationAtQuantile(0.99))),
            Mean(
                "Augmented, truncated at the 0.99 quantile",
                1,
                study => Augmented(study, Adjustment.AugmentedWeighting().WithTruncationAtQuantile(0.99))),
        ];
    }
}
