using static PropensityMatching.Simulations.DrawnFit;
using static PropensityMatching.Simulations.RegressionsStudy;

namespace PropensityMatching.Simulations;

/// <summary>The default intervals on scores that are learned.</summary>
internal sealed class LearnedStudy : DrawnStudy
{
    private const int MostRowsForTrees = 1000;

    public override string Name => "drawn-learned";

    protected override string Title => "Learned scores on drawn designs";

    protected override string Description => $"""
        The designs are the [drawn ones](drawn.md). Unless a fit says otherwise, it is augmented weighting of a
        difference in means, with both models of the kind named. They get only the names of the covariates. `Flexible`
        and the trees are judged on every form, and `Lasso` where either model is linear. The yardstick is augmented
        weighting on two plain regressions, or weighting for a hazard ratio. All but the first fit take only some of the
        designs: the trees only those of under {MostRowsForTrees:N0} rows.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        Mean("Flexible", Always, Flexible),
        Mean("Lasso", IfEitherIsLinear, Lasso) with { OneIn = 2 },
        Mean("double score on Flexible", Always, sample => Flexible(sample).WithAdjustment(Adjustment.DoubleScore(5)))
            with { OneIn = 5 },
        new("lost outcomes with Flexible", Always, WithLostOutcomes) { OneIn = 5 },
        new("Flexible score beside Cox; hazard ratio", Always, BesideCox) { OneIn = 3, Yardstick = WeightedHazard },
        Mean("boosted trees", Always, Trees) with { OneIn = 9, Where = design => design.RowCount < MostRowsForTrees },
    ];

    private static Study Flexible(DrawnSample sample) => Flexible(sample, "y");

    private static Study Flexible(DrawnSample sample, string outcome) =>
        Augmented(sample, PropensityModel.Flexible(sample.Formula), PrognosticModel.Flexible(outcome, sample.Formula));

    private static Study Lasso(DrawnSample sample) =>
        Augmented(sample, PropensityModel.Lasso(sample.Formula), PrognosticModel.Lasso("y", sample.Formula));

    private static Study Trees(DrawnSample sample) => Augmented(
        sample,
        PropensityModel.Learned(sample.Formula, new BoostedTrees()),
        PrognosticModel.Learned("y", sample.Formula, new BoostedTrees()));

    private static Verdict WithLostOutcomes(DrawnSample sample) =>
        sample.MeanDifference(Flexible(sample, "observed").WithAttrition(DrawnRows.Attrition), "observed");

    private static Verdict BesideCox(DrawnSample sample) => sample.LogHazardRatio(Augmented(
        sample, PropensityModel.Flexible(sample.Formula), PrognosticModel.Cox("time", "status", sample.Formula)));

    private static Study Augmented(DrawnSample sample, PropensityModel propensity, PrognosticModel prognostic) =>
        sample.Study.WithPropensity(propensity).WithPrognostic(prognostic)
            .WithAdjustment(Adjustment.AugmentedWeighting());
}
