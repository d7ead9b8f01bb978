namespace PropensityMatching;

/// <summary>
/// Survival effects from a regression on treatment and covariates, of an outcome that is settled by the horizon. The
/// rows in which it is settled are weighted for censoring.
/// </summary>
internal sealed class RegressionSurvival(Formula covariates) : SurvivalMethod
{
    public override Formula OutcomeModel => covariates;

    public override bool IsConditional => true;

    public override bool TakesCensoringWeights => false;

    public override EffectMeasure Risks(SurvivalAnalysis survival, double[] times)
    {
        Analysis analysis = survival.Analysis;
        analysis.AdjustmentDetail =
            ", as a linear model of having had the event by each time, weighted for censoring in each arm";
        return new RiskRegressionMeasure(analysis.Fit, survival.Curves, analysis.OnTreatmentAnd(covariates), times);
    }

    public override EffectMeasure RestrictedMeans(SurvivalAnalysis survival, double tau) => new RegressionMeasure(
        survival.Analysis.Fit,
        [.. Enumerable.Range(0, survival.FollowUp.RowCount).Select(row => TimeOf(survival.FollowUp, row, tau))],
        survival.Analysis.OnTreatmentAnd(covariates),
        new CensoringWeights(survival.Curves, tau));

    // The time survived, or with competing events the time lost.
    private static double TimeOf(FollowUpData followUp, int row, double tau)
    {
        double restricted = Math.Min(followUp.Times[row], tau);
        if (followUp.IsCompeting is null)
        {
            return restricted;
        }

        return followUp.Grid.IsEvent[row] ? tau - restricted : 0;
    }
}
