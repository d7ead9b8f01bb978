namespace PropensityMatching;

/// <summary>One number that is read from an arm's curve or table, and its slopes in that table.</summary>
internal sealed record CurveReading(int Arm, Func<ProductLimit, double> Value, Func<ProductLimit, RiskSlopes> Slopes)
{
    /// <summary>The same reading in each arm, the control arm first.</summary>
    public static CurveReading[] InBothArms(Func<ProductLimit, double> value, Func<ProductLimit, RiskSlopes> slopes) =>
        [new(Cohort.Control, value, slopes), new(Cohort.Treated, value, slopes)];

    /// <summary>The risk of the event within the first so many event times.</summary>
    public static CurveReading Risk(int arm, int steps) =>
        new(arm, curve => 1 - curve.Survival[steps], curve => curve.SlopesOfSurvival(steps, factor: -1));

    public static CurveReading[] RiskInBothArms(int steps) =>
        [Risk(Cohort.Control, steps), Risk(Cohort.Treated, steps)];
}

/// <summary>Any readings of the arms' curves: risks, areas, quantiles, rates, or the points of the curves.</summary>
internal class CurveMeasure(FittedSample fit, ArmCurves curves, CurveReading[] readings)
    : EffectMeasure(fit, readings.Length)
{
    public override IFittedStep[] Steps => curves.Steps;

    protected ArmCurves Curves => curves;

    public override void Evaluate()
    {
        curves.Fit();
        for (int value = 0; value < readings.Length; value++)
        {
            ProductLimit curve = curves[readings[value].Arm];
            Values[value] = curve.Table.Total > 0 ? readings[value].Value(curve) : double.NaN;
        }
    }

    public override EffectMeasure For(FittedSample replica) =>
        new CurveMeasure(replica, curves.For(replica.Sample), readings);

    public override Influence Linearize(int value)
    {
        var slopes = new RiskSlopes?[2];
        slopes[readings[value].Arm] = SlopesOf(value);
        return curves.Linearize(slopes);
    }

    public override void Review(List<StudyWarning> warnings) => curves.Review(warnings);

    protected RiskSlopes SlopesOf(int value) => readings[value].Slopes(curves[readings[value].Arm]);
}
