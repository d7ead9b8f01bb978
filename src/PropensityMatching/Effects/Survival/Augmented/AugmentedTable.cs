using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One arm's augmented risk table (Tchetgen Tchetgen and Robins 2012): the weighted Y and dN, plus their expectations
/// under the working model for the rows' shortfalls, target weight − weight. With B(t) = Σ shortfall × S(t | X) and
/// U(t) = Y(t) / (N S(t−)) the chance of being under observation, it has Y + U B(t−) at risk and dN + U (B(t−) − B(t))
/// events. Competing events count as censoring.
/// </summary>
internal sealed class AugmentedTable : RiskTable
{
    private readonly SampleWeights _sample;
    private readonly WorkingModel _model;
    private readonly int _arm;
    private readonly ProductLimit _plain;
    private readonly double[] _shortfalls;
    private readonly double[] _risks;
    private readonly SurvivorSum _survivors;

    // B after the first 0, 1, 2… event times.
    private readonly double[] _expected;

    public AugmentedTable(RiskTable weighted, SampleWeights sample, WorkingModel model, int arm)
        : base(weighted.FollowUp with { IsCompeting = null }, weighted.Rows)
    {
        _sample = sample;
        _model = model;
        _arm = arm;
        _plain = new ProductLimit(new RiskTable(FollowUp, Rows));
        _shortfalls = Arrays.Zeroed<double>(sample.Cohort.Count);
        _risks = Arrays.Zeroed<double>(sample.Cohort.Count);
        _survivors = new SurvivorSum(_shortfalls, _risks);
        _expected = new double[Count + 1];
    }

    /// <summary>The number of event times before the risk set turns negative, which ends the arm's follow-up.</summary>
    public int TimesUsed { get; private set; }

    public override int[]? Reweighings => null;

    [MethodImpl(Lanes.Hot)]
    public override void Fill(double[] weights)
    {
        RiskTable plain = _plain.Fit(weights).Table;
        Total = plain.Total;
        Vectors.AddMultiple(_sample.TargetWeights, -1, _sample.WeightsOf(_arm, _shortfalls), _shortfalls);
        Vectors.Exponentiate(_model.Linear[_arm], _risks);
        _survivors.Reset();
        _expected[0] = Vectors.Sum(_shortfalls);
        Array.Clear(AtRisk);
        Array.Clear(Events);
        int lastAtRisk = Array.FindLastIndex(plain.AtRisk, weight => weight > 0);
        for (TimesUsed = 0; TimesUsed <= lastAtRisk; TimesUsed++)
        {
            int time = TimesUsed;
            double hazard = _model.CumulativeHazard[time + 1];
            _expected[time + 1] = hazard > 0 ? _survivors.At(Math.Log(hazard)) : _expected[time];
            double atRisk = plain.AtRisk[time] + (Observed(time) * _expected[time]);
            if (plain.AtRisk[time] > 0 && !(atRisk > 0))
            {
                // A negative risk set would make the score equation non-monotone.
                return;
            }

            AtRisk[time] = atRisk;
            Events[time] = plain.Events[time] + (Observed(time) * (_expected[time] - _expected[time + 1]));
        }

        TimesUsed = Count;
    }

    /// <summary>Adds this arm's part of the derivatives of an estimate.</summary>
    /// <returns>The derivatives in the working model's outputs.</returns>
    public Dependence[] AddInfluence(RiskSlopes slopes, double[] terms, double[] targetTerms)
    {
        double[] inExpected = AddThroughPlainTable(slopes, terms);

        // Each of the three sums over times or rows is smooth in the other's logarithm.
        double[] hazards = _model.CumulativeHazard;
        double[] linear = _model.Linear[_arm];
        var byShortfall = new SurvivorSum(inExpected, hazards);
        var byRisk = new SurvivorSum([.. inExpected.Zip(hazards, (slope, hazard) => slope * hazard)], hazards);
        var byHazard = new SurvivorSum([.. _shortfalls.Zip(_risks, (shortfall, risk) => shortfall * risk)], _risks);
        double[] inLinear = Arrays.Uninitialized<double>(terms.Length);
        foreach (int row in Sorting.Order(linear))
        {
            double inShortfall = byShortfall.At(linear[row]);
            targetTerms[row] += inShortfall;
            terms[row] -= inShortfall * _sample.Cohort.Arms[_arm][row];
            inLinear[row] = -_shortfalls[row] * _risks[row] * byRisk.At(linear[row]);
        }

        double[] inHazard =
            [.. inExpected.Zip(hazards, (slope, hazard) => hazard > 0 ? -slope * byHazard.At(Math.Log(hazard)) : 0)];
        return [new Dependence(linear, inLinear), new Dependence(hazards, inHazard)];
    }

    [MethodImpl(Lanes.Inline)]
    private double Observed(int time) =>
        _plain.Survival[time] > 0 ? _plain.Table.AtRisk[time] / (Total * _plain.Survival[time]) : 0;

    // The weights enter through Y and dN, and through the Y, N and S of U. Returns the derivative in each B.
    private double[] AddThroughPlainTable(RiskSlopes slopes, double[] terms)
    {
        double[] inExpected = new double[Count + 1];
        double[] inLogObserved = new double[Count];
        double[] inLogSteps = new double[Count];
        double inLogTotal = 0;
        int lastAtRisk = Array.FindLastIndex(AtRisk, weight => weight > 0);
        for (int time = lastAtRisk; time >= 0; time--)
        {
            double inBefore = Observed(time) * (slopes.AtRisk[time] + slopes.Events[time]);
            double inAfter = -Observed(time) * slopes.Events[time];
            inExpected[time] += inBefore;
            inExpected[time + 1] += inAfter;
            inLogObserved[time] = (inBefore * _expected[time]) + (inAfter * _expected[time + 1]);
            inLogSteps[time] = inLogTotal;
            inLogTotal -= inLogObserved[time];
        }

        RiskSlopes inPlain = _plain.SlopesOfLogSteps(inLogSteps);
        for (int time = 0; time <= lastAtRisk; time++)
        {
            inPlain.AtRisk[time] +=
                slopes.AtRisk[time] + (AtRisk[time] > 0 ? inLogObserved[time] / _plain.Table.AtRisk[time] : 0);
            inPlain.Events[time] += slopes.Events[time];
        }

        _plain.Table.AddInfluence(inPlain, terms);
        Vectors.AddMultiple(terms, inLogTotal / Total, _sample.Cohort.Arms[_arm], terms);
        return inExpected;
    }
}
