using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>Ratios in drawn designs whose events are thinned until the smaller arm expects 1 to 10.</summary>
internal sealed class FewEventsStudy : DrawnStudy
{
    // The mean of a log-uniform exposure from 0.2 to 2.
    private const double MeanExposure = 0.78;

    public override string Name => "drawn-few-events";

    protected override string Title => "Few events";

    protected override int Designs => 5000;

    protected override string Description => """
        The [drawn designs](drawn.md), in which each event is kept with one chance and otherwise forgotten, so that the
        arm with fewer events expects about 1 to 10 (log-uniform). That leaves every true ratio as it was. Samples with
        an arm without events count like any other. A sample without any event is refused, as is a score
        with too many terms. Designs have under 3,000 rows.
        """;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        Of("weighting; risk ratio", sample => RiskRatio(sample, Weighted(sample))),
        Of("weighting; risk difference", sample => RiskDifference(sample, Weighted(sample))),
        Of("weighting; censored risk ratio", sample => CensoredRatio(sample, Weighted(sample))),
        Of("weighting; ratio of counts", sample => CountRatio(sample, Weighted(sample))),
        Of("weighting; hazard ratio", sample => HazardRatio(sample, Weighted(sample))),
        Of("one match; risk ratio", sample => RiskRatio(sample, sample.Scored)),
        Of("one match; hazard ratio", sample => HazardRatio(sample, sample.Scored)),
        Of("augmented weighting; risk ratio", sample => RiskRatio(sample, Augmented(sample))),
    ];

    private static DrawnFit Of(string name, Func<DrawnSample, Verdict> fit) =>
        new(name, IfScoreIsLinear, fit) { Where = design => design.ScoreIsLinear && design.RowCount < 3000 };

    private static Study Weighted(DrawnSample sample) => sample.Scored.WithAdjustment(Adjustment.Weighting());

    private static Study Augmented(DrawnSample sample) => sample.Scored
        .WithPrognostic(PrognosticModel.Logistic("event", "x1"))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static Verdict RiskRatio(DrawnSample sample, Study study)
    {
        StudyData data = Thinned(sample, "event", (truth, arm) => truth.BinaryRisk(arm), out _);
        MeanDifferenceResult result = study.MeanDifference("event").Fit(data);
        Effect ratio = result.RiskRatio ?? throw new EstimationException("There is no risk ratio.");
        return Verdict.Of(ratio, result, sample.Truth.BinaryRisk(1) / sample.Truth.BinaryRisk(0));
    }

    private static Verdict RiskDifference(DrawnSample sample, Study study)
    {
        StudyData data = Thinned(sample, "event", (truth, arm) => truth.BinaryRisk(arm), out double kept);
        MeanDifferenceResult result = study.MeanDifference("event").Fit(data);
        return Verdict.Of(result.Difference, result, kept * (sample.Truth.BinaryRisk(1) - sample.Truth.BinaryRisk(0)));
    }

    // Events fall uniformly before the horizon, and censoring uniformly before three times that.
    private static Verdict CensoredRatio(DrawnSample sample, Study study)
    {
        StudyData data = Thinned(sample, "event", (truth, arm) => truth.BinaryRisk(arm), out _);
        Draws draws = DrawsOf(sample, "times");
        double[] ends = [.. data.Numbers("event").Select(happens => happens == 1 ? draws.Uniform() : 3)];
        double[] times = Array.ConvertAll(ends, end => Math.Min(end, 3 * draws.Uniform()));
        RiskResult result = study.Risk(FollowUp.Of("time", "status"), 1).Fit(data
            .WithColumn("time", times)
            .WithColumn("status", times.Zip(ends, (time, end) => time == end ? 1.0 : 0)));
        return Verdict.Of(result.Ratios[0], result, sample.Truth.BinaryRisk(1) / sample.Truth.BinaryRisk(0));
    }

    private static Verdict CountRatio(DrawnSample sample, Study study)
    {
        StudyData data = Thinned(sample, "count", (truth, arm) => MeanExposure * truth.CountRate(arm), out _);
        CountRateResult result = study.CountRate("count", "exposure").Fit(data);
        return Verdict.Of(result.Ratio, result, sample.Truth.CountRate(1) / sample.Truth.CountRate(0));
    }

    // Follow-up to 2 under uniform censoring sees about 1.3 times the risk at 1.
    private static Verdict HazardRatio(DrawnSample sample, Study study)
    {
        StudyData data = Thinned(sample, "status", (truth, arm) => 1.3 * truth.Risk(arm), out _);
        HazardRatioResult result = study.HazardRatio("time", "status").Fit(data);
        return Verdict.Of(result.LogHazardRatio, result, sample.Truth.LogHazardRatio());
    }

    private static StudyData Thinned(
        DrawnSample sample, string column, Func<DrawnTruth, int, double> eventsOfRow, out double kept)
    {
        DrawnDesign design = sample.Design;
        Draws draws = DrawsOf(sample, "thinning");
        double treated = design.TreatedShare * eventsOfRow(sample.TruthFor(score => score), 1);
        double control = (1 - design.TreatedShare) * eventsOfRow(sample.TruthFor(score => 1 - score), 0);
        double chance = kept = Math.Min(1, draws.LogUniform(1, 10) / (design.RowCount * Math.Min(treated, control)));
        double Thin(double events) => Enumerable.Range(0, (int)events).Sum(_ => draws.Bernoulli(chance));
        return sample.Data.WithColumn(column, sample.Data.Numbers(column).Select(Thin));
    }

    private static Draws DrawsOf(DrawnSample sample, string name) =>
        new(name, (int)(1e9 * sample.Data.Numbers("score")[0]));
}
