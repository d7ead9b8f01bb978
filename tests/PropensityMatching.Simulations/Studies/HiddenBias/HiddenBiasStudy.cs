using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>
/// Whether the limits under hidden bias hold the true effect, when the bias is as large as they allow.
/// </summary>
internal sealed class HiddenBiasStudy : DrawnStudy
{
    private static readonly FollowUp Death = FollowUp.Of("time", "status");

    private delegate (EffectResult Result, double Truth) Outcome(
        Study study, DrawnSample sample, ConfoundedSample confounded);

    public override string Name => "drawn-hidden-bias";

    protected override string Title => "Bounds under hidden bias";

    protected override string Description => """
        The [drawn designs](drawn.md) gain a hidden 0/1 confounder. It multiplies or divides every row's odds of
        treatment by exactly Γ, which is drawn from 1.1 to 2.5. It adds 10 to a mean's outcome and 2 to a median's,
        where the noise has an SD of 1, and it makes an event certain and immediate. The rare event happens only with
        it. That is near the worst case.

        The interval is from `Lower` to `Upper` at that Γ, or at Γ² in matched sets, where two rows differ by so much.
        The bias has one direction, so only one limit is at risk: a sharp bound covers 97.5%, and one that is not sharp
        covers more. The goal here is at least 94%, so a figure that is in bold for being high is no fault. Matched sets
        have a caliper, and the designs in which the effect does not vary. "No allowance" is the result's own interval.
        """;

    protected override int Designs => 3000;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        new("weighting; mean; no allowance", IfScoreIsLinear, sample =>
            Judge(sample, Adjustment.Weighting(), Mean, _ => 1)),
        Marginal("weighting; mean", Adjustment.Weighting(), Mean),
        Marginal("weighting; 0/1", Adjustment.Weighting(), Binary),
        Marginal("weighting; rare 0/1", Adjustment.Weighting(), Rare),
        Marginal("weighting; median", Adjustment.Weighting(), Median) with { Where = HasPlainShift, OneIn = 2 },
        Marginal("weighting; risk", Adjustment.Weighting(), Risk),
        Marginal("weighting; restricted mean", Adjustment.Weighting(), RestrictedMean),
        new("balancing; mean", IfScoreIsLinear, sample =>
            Judge(sample, Adjustment.EntropyBalancing(sample.Formula), Mean, gamma => gamma)),
        Marginal("one match; mean", Adjustment.NearestNeighbor(), Mean),
        Marginal("one match; risk", Adjustment.NearestNeighbor(), Risk),
        InSets("pairs; mean", ratio: 1, Mean),
        InSets("sets of three; mean", ratio: 2, Mean),
        InSets("pairs; 0/1", ratio: 1, Binary),
        InSets("pairs; restricted mean", ratio: 1, RestrictedMean),
    ];

    private static bool HasPlainShift(DrawnDesign design) =>
        design is { Effect: not EffectKind.Varying, Outcome: not OutcomeKind.Binary };

    private static DrawnFit Marginal(string name, Adjustment adjustment, Outcome outcome) =>
        new(name, IfScoreIsLinear, sample => Judge(sample, adjustment, outcome, gamma => gamma));

    private static DrawnFit InSets(string name, int ratio, Outcome outcome) =>
        new(name, IfScoreIsLinear, sample =>
            Judge(sample, Adjustment.GreedyPairs().WithRatio(ratio).WithCaliper(0.2), outcome, gamma => gamma * gamma))
        {
            Where = design =>
                design is { Estimand: Estimand.Att, Sampling: SamplingKind.Rows, Effect: not EffectKind.Varying },
        };

    private static Verdict Judge(
        DrawnSample sample, Adjustment adjustment, Outcome outcome, Func<double, double> stated)
    {
        var confounded = new ConfoundedSample(sample);
        (EffectResult result, double truth) = outcome(sample.Scored.WithAdjustment(adjustment), sample, confounded);
        HiddenBiasBounds bounds = result.HiddenBias().At(stated(confounded.Gamma));
        return Verdict.Of(result.Effects[0] with { Lower = bounds.Lower, Upper = bounds.Upper }, result, truth);
    }

    private static (EffectResult, double) Mean(Study study, DrawnSample sample, ConfoundedSample confounded) =>
        (study.MeanDifference("strong").Fit(confounded.Data), sample.Truth.Mean(1) - sample.Truth.Mean(0));

    private static (EffectResult, double) Median(Study study, DrawnSample sample, ConfoundedSample confounded) =>
    (
        study.QuantileDifference("moderate", 0.5).Fit(confounded.Data),
        sample.Truth.Mean(1) - sample.Truth.Mean(0));

    private static (EffectResult, double) Binary(Study study, DrawnSample sample, ConfoundedSample confounded) =>
    (
        study.MeanDifference("event").Fit(confounded.Data),
        confounded.EffectOnEvent((truth, arm) => truth.BinaryRisk(arm)));

    private static (EffectResult, double) Rare(Study study, DrawnSample sample, ConfoundedSample confounded) =>
    (
        study.MeanDifference("rare").Fit(confounded.Data),
        sample.Truth.BinaryRisk(1) - sample.Truth.BinaryRisk(0)
            - confounded.EffectOnEvent((truth, arm) => truth.BinaryRisk(arm)));

    private static (EffectResult, double) Risk(Study study, DrawnSample sample, ConfoundedSample confounded) =>
    (
        study.Risk(Death, DrawnRows.Horizon).Fit(confounded.Data),
        confounded.EffectOnEvent((truth, arm) => truth.Risk(arm)));

    private static (EffectResult, double) RestrictedMean(
        Study study, DrawnSample sample, ConfoundedSample confounded) =>
    (
        study.RestrictedMean(Death, DrawnRows.Horizon).Fit(confounded.Data),
        confounded.EffectOnEvent((truth, arm) => truth.RestrictedMean(arm)));
}
