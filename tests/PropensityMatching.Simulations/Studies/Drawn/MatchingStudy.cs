using static PropensityMatching.Simulations.DrawnFit;
using static PropensityMatching.Simulations.RegressionsStudy;

namespace PropensityMatching.Simulations;

/// <summary>The designs of matching, each with its default variance.</summary>
internal sealed class MatchingStudy : DrawnStudy
{
    public override string Name => "drawn-matching";

    protected override string Title => "Matching on drawn designs";

    protected override string Description => """
        The designs are those of [Drawn designs](drawn.md). The score has the main effects of all covariates, and the
        effect is a difference in means unless it is named. The yardstick is augmented weighting.

        - Pairs are for the ATT, with a caliper of 0.2 SD of the logit. A caliper or a stratum that loses rows changes
          the population, and the truth is still that of the whole. So those fits are judged where the effect on the
          mean is the same for everyone.
        - Coarsened exact matching is on the first three covariates, where those alone confound.
        - Known weights are those of the true score.
        - A donor that receives other rows' survey weights cannot be right where sampling depends on the outcome. Those
          designs count under "wrong model", where what matters is the share of silent misses.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        Mean("full", IsHandedOverRightly, Full),
        new("full; hazard ratio", IsHandedOverRightly, sample => sample.LogHazardRatio(Full(sample)))
        {
            Yardstick = WeightedHazard,
            OneIn = 2,
        },
        Mean("coarsened exact", IsSameForAll, Coarsened) with
        {
            Where = design => design.Confounding == Confounding.FewStrong,
        },
        Pairs("variable ratio", Adjustment.OptimalPairs().WithVariableRatio(4)),
        Pairs("Mahalanobis pairs", Adjustment.GreedyPairs().WithMahalanobis("x1 + x2 + x3")),
        Mean("one match; in a survey", IsHandedOverRightly, sample => sample.Scored) with
        {
            Where = design => design.HasWeights,
        },
        Mean("five matches; in a survey", IsHandedOverRightly, sample =>
            sample.Scored.WithAdjustment(Adjustment.NearestNeighbor(5))) with
        {
            Where = design => design.HasWeights,
        },
        Mean("double score; in a survey", IfEitherIsLinear, DoubleScore) with { Where = design => design.HasWeights },
        Mean("chosen matches", IsHandedOverRightly, Chosen),
        Regressed("one match with covariates", sample => sample.Scored),
        Regressed("full with covariates", Full),
        new("one match with covariates; risk", IsHandedOverRightly, RegressedRisk) { OneIn = 2 },
        new("matching weights", IfScoreIsLinear, sample => sample.MeanDifference(
            sample.Scored.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Atm),
            truth: sample.TruthFor(score => Math.Min(score, 1 - score)))),
        new("known weights", Always, KnownWeights) { Yardstick = TwoRegressions },
    ];

    private static bool IsHandedOverRightly(DrawnDesign design) =>
        design.ScoreIsLinear && design.Sampling != SamplingKind.SurveyOnOutcome;

    private static Study Coarsened(DrawnSample sample) =>
        sample.Study.WithAdjustment(Adjustment.CoarsenedExact("x1 + x2 + x3"));

    private static bool IsSameForAll(DrawnDesign design) =>
        design.Effect == EffectKind.None || design is { Effect: EffectKind.Constant, Outcome: not OutcomeKind.Binary };

    private static Study Full(DrawnSample sample) => sample.Scored.WithAdjustment(Adjustment.FullMatching());

    private static Study Chosen(DrawnSample sample) =>
        sample.Scored.WithAdjustment(Adjustment.NearestNeighbor().WithChosenMatches(12));

    private static Study DoubleScore(DrawnSample sample) =>
        sample.Scored.WithPrognostic(sample.Regression).WithAdjustment(Adjustment.DoubleScore(5));

    private static DrawnFit Pairs<TPairs>(string name, PairMatching<TPairs> pairs)
        where TPairs : PairMatching<TPairs> =>
        Mean(name, design => design.ScoreIsLinear && IsSameForAll(design), sample => sample.Scored
            .WithEstimand(Estimand.Att)
            .WithAdjustment(pairs.WithScale(ScoreScale.Logit).WithCaliper(0.2))) with
        {
            Where = IsSameForAll,
        };

    private static DrawnFit Regressed(string name, Func<DrawnSample, Study> study) =>
        new(name, IsHandedOverRightly, sample =>
        {
            MeanDifferenceResult result =
                study(sample).MeanDifference("y").WithCovariates(sample.Formula).Fit(sample.Data);
            return Verdict.Of(result.Difference, result, sample.Truth.Mean(1) - sample.Truth.Mean(0));
        })
        {
            Yardstick = TwoRegressions,
        };

    private static Verdict RegressedRisk(DrawnSample sample)
    {
        RiskResult result = sample.Scored.Risk(FollowUp.Of("time", "status"), DrawnRows.Horizon)
            .WithCovariates("x1 + x2 + x3")
            .Fit(sample.Data);
        return Verdict.Of(result.Differences[0], result, sample.Truth.Risk(1) - sample.Truth.Risk(0));
    }

    private static Verdict KnownWeights(DrawnSample sample)
    {
        double WeightOf(double score, double treated) =>
            (sample.Design.Estimand == Estimand.Att ? score : 1) / (treated == 1 ? score : 1 - score);

        StudyData data = sample.Data.WithColumn(
            "known", sample.Data.Numbers("score").Zip(sample.Data.Numbers(Scenario.Treatment), WeightOf));
        MeanDifferenceResult result =
            sample.Study.WithAdjustment(Adjustment.KnownWeights("known")).MeanDifference("y").Fit(data);
        return Verdict.Of(result.Difference, result, sample.Truth.Mean(1) - sample.Truth.Mean(0));
    }
}
