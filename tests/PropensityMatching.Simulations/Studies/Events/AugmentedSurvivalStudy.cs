using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>Augmented weighting of a time to an event, in the drawn designs.</summary>
internal sealed class AugmentedSurvivalStudy : DrawnStudy
{
    private static readonly FollowUp Independent = FollowUp.Of("time", "status");
    private static readonly FollowUp DroppingOut = FollowUp.Of("dropTime", "dropStatus");

    // The Cox model has one coefficient for treatment, and no term for a cluster.
    private static readonly Predicate<DrawnDesign> IfCoxIsRight =
        design => design is { OutcomeIsLinear: true, Effect: not EffectKind.Varying };

    private static readonly Predicate<DrawnDesign> IfEither = design => design.ScoreIsLinear || IfCoxIsRight(design);

    private static readonly DrawnFit Weighting = new("weighting; risk", IfScoreIsLinear, sample =>
        sample.RiskDifference(sample.Scored.WithAdjustment(Adjustment.Weighting())));

    public override string Name => "drawn-augmented-survival";

    protected override string Title => "Doubly robust survival, drawn designs";

    protected override int Designs => 1000;

    protected override string Description => """
        The [drawn designs](drawn.md) with augmented weighting, a logistic score and a Cox model on all covariates,
        unless both are learned. Drop-out depends on one covariate in the treated arm. Lengths are against weighting.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        new("risk", IfEither, sample => sample.RiskDifference(Augmented(sample, Independent)))
        {
            Yardstick = Weighting,
        },
        new("restricted mean", IfEither, sample => sample.RestrictedMeanDifference(Augmented(sample, Independent))),
        new("hazard ratio", IfEither, sample => sample.LogHazardRatio(Augmented(sample, Independent))),
        new("drop-out; risk", IfCoxIsRight, sample =>
            sample.RiskDifference(Augmented(sample, DroppingOut), DroppingOut)),
        new("drop-out; risk with censoring weights", IfEither, sample =>
            sample.RiskDifference(Augmented(sample, DroppingOut), DroppingOut.WithCensoring("x1"))),
        new("overlap population; risk", IfScoreIsLinear, InOverlap),
        new("both flexible; risk", Always, sample => sample.RiskDifference(Learned(
            sample, PropensityModel.Flexible(sample.Formula), PrognosticModel.Flexible(Independent, sample.Formula))))
        {
            OneIn = 3,
            Where = design => design.RowCount < 3000,
            Yardstick = Weighting,
        },
        new("both lassos; risk", IfEither, sample => sample.RiskDifference(Learned(
            sample, PropensityModel.Lasso(sample.Formula), PrognosticModel.Lasso(Independent, sample.Formula))))
        {
            OneIn = 2,
            Where = design => design.RowCount < 3000 && IfEither(design),
            Yardstick = Weighting,
        },
    ];

    private static Study Augmented(DrawnSample sample, FollowUp followUp) => sample.Scored
        .WithPrognostic(PrognosticModel.Cox(followUp, sample.Formula))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static Study Learned(DrawnSample sample, PropensityModel score, PrognosticModel outcome) =>
        sample.Study.WithPropensity(score).WithPrognostic(outcome).WithAdjustment(Adjustment.AugmentedWeighting());

    private static Verdict InOverlap(DrawnSample sample)
    {
        DrawnTruth truth = sample.TruthFor(score => score * (1 - score));
        RiskResult result = Augmented(sample, Independent).WithEstimand(Estimand.Ato)
            .Risk(Independent, DrawnRows.Horizon)
            .Fit(sample.Data);
        return Verdict.Of(result.Differences[0], result, truth.Risk(1) - truth.Risk(0));
    }
}
