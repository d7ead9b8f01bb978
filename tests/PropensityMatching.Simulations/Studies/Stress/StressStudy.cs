using static PropensityMatching.Simulations.StressDesigns;
using static PropensityMatching.Simulations.StressFit;

namespace PropensityMatching.Simulations;

/// <summary>Designs in which the estimate is sound, and a plain variance is not.</summary>
internal sealed class StressStudy : CoverageStudy
{
    private static readonly SurveyDesign Sites = SurveyDesign.EqualWeights().WithClusters("cluster");
    private static readonly SurveyDesign Clustered = SurveyDesign.Of("weight").WithClusters("cluster");

    public override string Name => "stress";

    protected override string Title => "Designs that strain a variance";

    protected override string Description => $"""
        {StressDesign.Description}

        | Design | Change from the base |
        |---|---|
        | Plentiful controls | 3,000 rows, a = −3.2, δ = 0 |
        | Many covariates | 100 of them; logit e = −1.2 + 0.22 × the sum of 10; L = 0.25 × the sum of 20 |
        | Rare treatment | 1,500 rows, a = −3.7 |
        | Small sample | 150 rows, a = −1 |
        | Varying effect | a = −2, δ = 1 + 2(x1 + x2) |
        | Categories only | Four 0/1 covariates, a = −0.5; L gains 3 x3 x4 |
        | Hospitals | 30 stated sites of 50, a = −1.7; a site adds 0.4 N(0, 1) to L and 0.5 N(0, 1) to δ |
        | Few, unequal clusters | 12 of 80 rows, a = −1.5; a cluster's weights are times exp(0.8 N(0, 1)) |
        | 15 × 2 and 4 × 2 clusters | Strata of two clusters, which add 0.3 N(0, 1) to L and to the log weight |

        In the last two rows, sampling depends on x1 and on the outcome.
        """;

    public override IEnumerable<Scenario> Scenarios() =>
    [
        Base.With("Base", Matched.Mean, Matched.Hazard, Weighted.Mean, Augmented.Mean, DoubleScore.Mean),
        PlentifulControls.With(
            "Plentiful controls", Weighted.InTreated.ControlSurvival, FiveMatches.InTreated.ControlSurvival),
        ManyCovariates.With("Many covariates", [Matched.Hazard, Matched.Mean, .. EffectsInTreated]),
        RareTreatment.With("Rare treatment", [Matched.Hazard, Matched.Mean, Weighted.Mean, .. EffectsInTreated]),
        SmallSample.With("Small sample", [Matched.Hazard, Matched.Mean, Weighted.Mean, .. EffectsInTreated]),
        VaryingEffect.With("Varying effect", EffectsInTreated),
        CategoriesOnly.With("Categories only", Matched.Mean, Matched.InTreated.Mean),
        Hospitals.With(
            "Hospitals",
            Matched.In(Sites).Mean,
            Matched.In(Sites).Hazard,
            Pairs.In(Sites).Mean,
            Weighted.In(Sites).Mean,
            DoubleScore.In(Sites).Mean),
        UnequalClusters.With("Few, unequal clusters", Weighted.In(Clustered).Hazard, Weighted.In(Clustered).Mean),
        PairedClusters.With("15 × 2 clusters", Weighted.InTreated.In(StratifiedSurvey).Mean),
        FewPairedClusters.With("4 × 2 clusters", Weighted.InTreated.In(StratifiedSurvey).Mean),
    ];

    private static Func<StressDesign, Method>[] EffectsInTreated =>
        [Matched.InTreated.Mean, Pairs.Mean, Weighted.InTreated.Mean];
}
