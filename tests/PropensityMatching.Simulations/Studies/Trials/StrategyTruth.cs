namespace PropensityMatching.Simulations;

/// <summary>The treatment that a strategy gives, or null where it leaves people to themselves.</summary>
/// <param name="period">Since time zero.</param>
/// <param name="state">The person then.</param>
internal delegate double? Rule(int period, PersonState state);

/// <summary>
/// What becomes of people who are made to follow a strategy, with no loss. Each carries a chance of being free of
/// events, so that only covariates and free treatments are drawn.
/// </summary>
internal sealed class StrategyTruth
{
    private readonly double[] _atRisk;
    private readonly double[] _events;
    private readonly bool _competes;

    public StrategyTruth(TrialSample sample, Rule rule)
    {
        TrialDesign design = sample.Design;
        _atRisk = new double[design.Horizon];
        _events = new double[design.Horizon];
        _competes = design.Competes;

        // Every strategy has the same draws, which cancels most of their noise in a contrast.
        var draws = new Draws("trial truth", sample.Seed);
        double[] normals = new double[design.Horizon];
        foreach (PersonState entrant in sample.Entrants)
        {
            PersonState state = entrant;
            double weight = design.Estimand == Estimand.Att ? design.ChanceOfTreatment(state) : 1;
            draws.FillNormal(normals);
            for (int period = 0; period < design.Horizon; period++)
            {
                double choice = draws.Uniform();
                double treated = rule(period, state) ?? (choice < design.ChanceOfTreatment(state) ? 1 : 0);
                double hazard = design.ChanceOfEvent(state, treated);
                _atRisk[period] += weight;
                _events[period] += weight * hazard;
                weight *= (1 - hazard) * (1 - design.ChanceOfCompeting(state));
                state = design.Next(state, treated, normals[period], draws.Uniform());
            }
        }
    }

    public double Risk => RiskBy(_events.Length);

    /// <summary>With a competing event, the time lost.</summary>
    public double RestrictedMean =>
        Enumerable.Range(0, _events.Length).Sum(time => _competes ? RiskBy(time) : 1 - RiskBy(time));

    public double RiskBy(int time) => _events.Take(time).Sum() / _atRisk[0];

    /// <summary>The root of Breslow's score, by iterating on its two sides.</summary>
    public double LogHazardRatioTo(StrategyTruth other)
    {
        double ratio = 1;
        for (int step = 0; step < 200; step++)
        {
            double Expected(int period) =>
                (_events[period] + other._events[period]) * _atRisk[period]
                / ((ratio * _atRisk[period]) + other._atRisk[period]);
            ratio = _events.Sum() / Enumerable.Range(0, _events.Length).Sum(Expected);
        }

        return Math.Log(ratio);
    }
}
