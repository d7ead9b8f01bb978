namespace PropensityMatching;

/// <summary>
/// Both arms' risks at each time, from a regression of having had the event by then. Only the latest regression is
/// kept, so that memory does not grow with the number of times.
/// </summary>
internal sealed class RiskRegressionMeasure(FittedSample fit, ArmCurves curves, ModelDesign design, double[] times)
    : EffectMeasure(fit, 2 * times.Length)
{
    private RegressionMeasure? _regression;
    private int _time;

    public override void Evaluate()
    {
        _regression?.Evaluate();
        for (int time = 0; time < times.Length; time++)
        {
            RegressionAt(time).Values.CopyTo(Values, 2 * time);
        }
    }

    public override EffectMeasure For(FittedSample replica) =>
        new RiskRegressionMeasure(replica, curves.For(replica.Sample), design, times);

    public override Influence Linearize(int value) => RegressionAt(value / 2).Linearize(value % 2);

    public override void Review(List<StudyWarning> warnings) => _regression?.Review(warnings);

    private RegressionMeasure RegressionAt(int time)
    {
        if (_regression is null || _time != time)
        {
            double[] outcomes = Arrays.Uninitialized<double>(Cohort.Count);
            for (int row = 0; row < outcomes.Length; row++)
            {
                outcomes[row] = curves.FollowUp.HasEventBy(row, times[time]) ? 1 : 0;
            }

            _regression = new RegressionMeasure(Fit, outcomes, design, new CensoringWeights(curves, times[time]));
            _regression.Evaluate();
            _time = time;
        }

        return _regression;
    }
}
