using static PropensityMatching.Simulations.DrawnFit;

namespace PropensityMatching.Simulations;

/// <summary>Whether calibrated intervals cover, from the fits of the negative controls onwards.</summary>
internal sealed class NegativeControlsStudy : DrawnStudy
{
    private const string Wanted = "0";
    private const double Shift = 0.5;

    public override string Name => "drawn-negative-controls";

    protected override string Title => "Negative controls";

    protected override string Description => """
        The [drawn designs](drawn.md) gain the hidden confounder of [the bounds' study](drawn-hidden-bias.md), and
        outcomes of their own. The confounder's coefficient in each is normal, with a mean from 0.3 to 1.5 and an SD
        from 0.05 to 0.6 that are drawn for the design. Each also depends on the true score. A mean has noise with an SD
        of 1 and a true effect of 0.5. An event has a base rate from 0.05 to 0.5 for its unit of follow-up, and no true
        effect. All are fitted by `FitOutcomes` after weighting, and the one of interest is calibrated by the others.
        """;

    protected override int Designs => 3000;

    protected override IEnumerable<DrawnFit> Fits =>
    [
        new("mean; not calibrated", IfScoreIsLinear, sample => Means(sample, controls: 0)),
        new("mean; 50 controls", IfScoreIsLinear, sample => Means(sample, controls: 50)),
        new("mean; 20 controls", IfScoreIsLinear, sample => Means(sample, controls: 20)),
        new("mean; 5 controls", IfScoreIsLinear, sample => Means(sample, controls: 5)),
        new("hazard ratio; 50 controls", IfScoreIsLinear, sample => Hazards(sample, controls: 50)),
    ];

    private static Verdict Means(DrawnSample sample, int controls)
    {
        var confounded = new ConfoundedSample(sample);
        IReadOnlyList<double> treated = sample.Data.Numbers(Scenario.Treatment);
        string[] names = [.. Enumerable.Range(0, controls + 1).Select(index => $"{index}")];
        StudyData data = sample.Data;
        foreach ((string name, double[] means) in names.Zip(Predictors(sample, confounded)))
        {
            double effect = name == Wanted ? Shift : 0;
            data = data.WithColumn(
                name, means.Select((mean, row) => mean + (effect * treated[row]) + confounded.Draws.Normal()));
        }

        Study study = sample.Scored.WithAdjustment(Adjustment.Weighting());
        return Calibrated(study.Adjust(data).FitOutcomes(names, study.MeanDifference), Shift);
    }

    private static Verdict Hazards(DrawnSample sample, int controls)
    {
        var confounded = new ConfoundedSample(sample);
        List<double[]> records = [];
        foreach ((int code, double[] logRates) in Predictors(sample, confounded).Take(controls + 1).Index())
        {
            double rate = confounded.Draws.LogUniform(0.05, 0.5);
            records.AddRange(logRates
                .Select(double[] (logRate, row) =>
                    [row, code, confounded.Draws.Exponential() / rate / Math.Exp(logRate)])
                .Where(record => record[2] <= 1));
        }

        int[] rows = [.. Enumerable.Range(0, sample.Data.RowCount)];
        StudyData data = sample.Data
            .WithColumn("id", rows.Select(row => (double)row))
            .WithColumn("end", rows.Select(_ => 1.0));
        var events = OutcomeEvents.Of(Rows.ToData(["id", "code", "day"], records), "id", "code", "day", "end");
        Study study = sample.Scored.WithAdjustment(Adjustment.Weighting());
        return Calibrated(study.Adjust(data).FitOutcomes(events, study.HazardRatio), truth: 1);
    }

    // Without end: each row's linear predictor of one more outcome.
    private static IEnumerable<double[]> Predictors(DrawnSample sample, ConfoundedSample confounded)
    {
        double mean = confounded.Draws.LogUniform(0.3, 1.5);
        double spread = confounded.Draws.LogUniform(0.05, 0.6);
        IReadOnlyList<double> scores = sample.Data.Numbers("score");
        while (true)
        {
            double onHidden = mean + (spread * confounded.Draws.Normal());
            double onScore = confounded.Draws.Normal();
            yield return [.. confounded.Hidden.Zip(scores, (hidden, score) => (onHidden * hidden) + (onScore * score))];
        }
    }

    private static Verdict Calibrated(OutcomesResult result, double truth)
    {
        string[] controls = [.. result.Outcomes.Select(outcome => outcome.Name).Where(name => name != Wanted)];
        Effect effect = result.Outcomes.FirstOrDefault(outcome => outcome.Name == Wanted) is
        { Effects: [{ Estimate: not 0, StandardError: < double.PositiveInfinity } main, ..] }
                ? main
                : throw new EstimationException("The outcome of interest has no events in an arm.");
        Effect calibrated = controls is [] ? effect : result.FitNull(controls).Calibrate(effect);
        return new Verdict(Finding.Of(calibrated, result.Warnings), truth);
    }
}
