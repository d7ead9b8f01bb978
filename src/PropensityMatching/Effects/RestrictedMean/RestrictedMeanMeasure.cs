namespace PropensityMatching;

/// <summary>
/// The area to τ under each arm's curve. With competing events it is the area above the curve: the time lost.
/// </summary>
internal sealed class RestrictedMeanMeasure(FittedSample fit, ArmCurves curves, double tau)
    : CurveMeasure(fit, curves, Readings(curves.FollowUp, tau))
{
    // Murray divides a row's dM(u) by all at risk, where the true derivative divides by the survivors.
    public override PairedCurve PairedCurveOf(int arm)
    {
        RiskTable table = Curves.Tables[arm];
        RiskSlopes slopes = SlopesOf(arm);
        for (int time = 0; time < table.Count; time++)
        {
            slopes.Scale(time, table.AtRisk[time] > 0 ? table.Survivors(time) / table.AtRisk[time] : 0);
        }

        int events = Sample.UsedRows(arm).Count(row => table.FollowUp.HasEventBefore(row, tau));
        return new PairedCurve(table.Influence(slopes), events);
    }

    private static CurveReading[] Readings(FollowUpData followUp, double tau) =>
        followUp.IsCompeting is null
            ? CurveReading.InBothArms(curve => curve.Area(tau), curve => curve.SlopesOfArea(tau))
            : CurveReading.InBothArms(curve => tau - curve.Area(tau), curve => curve.SlopesOfArea(tau, factor: -1));
}
