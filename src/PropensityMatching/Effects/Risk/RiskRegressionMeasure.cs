namespace PropensityMatching;

/// <summary>Both arms' risks at each time, from a regression of having had the event by then.</summary>
internal sealed class RiskRegressionMeasure(FittedSample fit, ArmCurves curves, ModelDesign design, double[] times)
    : EffectMeasure(fit, 2 * times.Length)
{
    // The times beyond those that fit in this many rows take turns in the last place, so that memory is bounded.
    private const int MostKeptRows = 1 << 20;

    private readonly Kept?[] _kept = new Kept?[Math.Clamp(MostKeptRows / fit.Cohort.Count, 1, times.Length)];

    public override void Evaluate()
    {
        foreach (Kept? kept in _kept)
        {
            kept?.Regression.Evaluate();
        }

        for (int time = 0; time < times.Length; time++)
        {
            RegressionAt(time).Values.CopyTo(Values, 2 * time);
        }
    }

    public override EffectMeasure For(FittedSample replica) =>
        new RiskRegressionMeasure(replica, curves.For(replica.Sample), design, times);

    public override Influence Linearize(int value) => RegressionAt(value / 2).Linearize(value % 2);

    public override void Review(List<StudyWarning> warnings) => _kept[^1]!.Regression.Review(warnings);

    private RegressionMeasure RegressionAt(int time)
    {
        int place = Math.Min(time, _kept.Length - 1);
        if (_kept[place] is Kept kept && kept.Time == time)
        {
            return kept.Regression;
        }

        double[] outcomes = Arrays.Uninitialized<double>(Cohort.Count);
        for (int row = 0; row < outcomes.Length; row++)
        {
            outcomes[row] = curves.FollowUp.HasEventBy(row, times[time]) ? 1 : 0;
        }

        var regression = new RegressionMeasure(Fit, outcomes, design, new CensoringWeights(curves, times[time]));
        regression.Evaluate();
        _kept[place] = new Kept(time, regression);
        return regression;
    }

    private sealed record Kept(int Time, RegressionMeasure Regression);
}
