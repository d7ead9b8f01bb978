using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>The default intervals on scores that are regressions on main effects.</summary>
internal sealed class RegressionsStudy : DrawnStudy
{
    /// <summary>Augmented weighting on two plain regressions: the yardstick of a difference in means.</summary>
    public static readonly DrawnFit TwoRegressions = new("augmented weighting", IfEitherIsLinear, sample =>
        sample.MeanDifference(Modelled(sample, Adjustment.AugmentedWeighting())));

    /// <summary>The yardstick of a hazard ratio.</summary>
    public static readonly DrawnFit WeightedHazard =
        new("weighting; hazard ratio", IfScoreIsLinear, sample => sample.LogHazardRatio(Weighted(sample)));

    public override string Name => "drawn";

    protected override string Title => "Drawn designs";

    protected override string Description => $"""
        {DrawnDesign.Description}

        Here every model has the main effects of all covariates, and the effect is a difference in means unless it is
        named. The yardsticks are augmented weighting for a mean, and weighting for a hazard ratio.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        TwoRegressions,
        Mean("weighting", IfScoreIsLinear, Weighted),
        Mean("one match", IfScoreIsLinear, sample => sample.Scored),
        Mean("double score", IfEitherIsLinear, sample => Modelled(sample, Adjustment.DoubleScore(5))),
        WeightedHazard,
        new("one match; hazard ratio", IfScoreIsLinear, sample => sample.LogHazardRatio(sample.Scored))
        {
            Yardstick = WeightedHazard,
        },
        new("weighting; risk", IfScoreIsLinear, sample => sample.RiskDifference(Weighted(sample))),
        new("weighting; restricted mean", IfScoreIsLinear, sample => sample.RestrictedMeanDifference(Weighted(sample))),
    ];

    /// <summary>The difference in means of <c>y</c> after a study.</summary>
    public static DrawnFit Mean(string name, Predicate<DrawnDesign> canBeRight, Func<DrawnSample, Study> study) =>
        new(name, canBeRight, sample => sample.MeanDifference(study(sample))) { Yardstick = TwoRegressions };

    private static Study Weighted(DrawnSample sample) => sample.Scored.WithAdjustment(Adjustment.Weighting());

    private static Study Modelled(DrawnSample sample, Adjustment adjustment) =>
        sample.Scored.WithPrognostic(sample.Regression).WithAdjustment(adjustment);
}
