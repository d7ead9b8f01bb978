namespace PropensityMatching;

/// <summary>The area to τ under each arm's weighted Kaplan–Meier curve.</summary>
internal sealed class RestrictedMeanMeasure(FittedSample fit, FollowUpData followUp, double tau)
    : EffectMeasure(fit, 2)
{
    private readonly ArmCurves _curves = new(fit.Sample, followUp.Grid);

    public override void Evaluate()
    {
        _curves.Fit();
        for (int arm = 0; arm < 2; arm++)
        {
            Values[arm] = _curves.Totals[arm] > 0 ? _curves[arm].Area(tau) : double.NaN;
        }
    }

    public override EffectMeasure For(FittedSample replica) => new RestrictedMeanMeasure(replica, followUp, tau);

    public override Influence Linearize(int value) => new(TermsOf(value, murrayForm: false));

    public override PairedCurve PairedCurveOf(int arm) => new(TermsOf(arm, murrayForm: true), CountEvents(arm));

    // In Murray's form the terms are −φ, the sum over event times of A(u) dM(u) / Y(u).
    private double[] TermsOf(int arm, bool murrayForm) =>
        _curves[arm].Influence(_curves[arm].RemainingAreas(tau), Cohort.Arms[arm], murrayForm);

    // The number of an arm's weighted rows that fail before τ.
    private int CountEvents(int arm) =>
        Sample.UsedRows(arm).Count(row => followUp.Grid.IsEvent[row] && EventTimes.IsAfter(tau, followUp.Times[row]));
}
