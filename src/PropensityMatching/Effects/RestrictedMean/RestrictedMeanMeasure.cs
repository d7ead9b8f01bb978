namespace PropensityMatching;

/// <summary>The area to τ under each arm's weighted Kaplan–Meier curve.</summary>
internal sealed class RestrictedMeanMeasure(WeightedSample sample, FollowUpData followUp, double tau)
    : EffectMeasure(sample, 2)
{
    private readonly ArmCurves _curves = new(sample, followUp.Grid);

    public override void Evaluate()
    {
        _curves.Fit();
        for (int arm = 0; arm < 2; arm++)
        {
            Values[arm] = _curves.Totals[arm] > 0 ? _curves[arm].Area(tau) : double.NaN;
        }
    }

    public override EffectMeasure For(WeightedSample replica) => new RestrictedMeanMeasure(replica, followUp, tau);

    public override Influence[] Linearize() => Linearize(murrayForm: false);

    /// <summary>In Murray's form the terms are −φ, the sum over event times of A(u) dM(u) / Y(u).</summary>
    public Influence[] Linearize(bool murrayForm) =>
        [
            .. Enumerable
                .Range(0, 2)
                .Select(arm => new Influence(
                    _curves[arm].Influence(_curves[arm].RemainingAreas(tau), Cohort.Arms[arm], murrayForm))),
        ];

    /// <summary>The number of an arm's weighted rows that fail before τ.</summary>
    public int CountEvents(int arm) =>
        Sample.UsedRows(arm).Count(row => followUp.Grid.IsEvent[row] && EventTimes.IsAfter(tau, followUp.Times[row]));
}
