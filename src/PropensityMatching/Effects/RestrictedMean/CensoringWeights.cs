namespace PropensityMatching;

/// <summary>
/// Inverse probability of censoring weights for min(T, τ), estimated in each arm (Tian, Zhao and Wei 2014). The chance
/// of being uncensored just before t is Y(t) / (N S(t−)), so the arm's survival curve gives it with ties settled.
/// </summary>
internal sealed class CensoringWeights(SampleWeights sample, FollowUpData followUp, double tau)
{
    private readonly ArmCurves _curves = new(sample, followUp.Grid);
    private readonly int _timesBeforeTau = followUp.Grid.Times.Count(time => EventTimes.IsAfter(tau, time));
    private readonly double[] _reachingTau = new double[2];
    private readonly double[] _factors = Arrays.Zeroed<double>(sample.Cohort.Count);
    private readonly double[] _weights = Arrays.Zeroed<double>(sample.Cohort.Count);

    public CensoringWeights For(SampleWeights replica) => new(replica, followUp, tau);

    /// <summary>The sample's weights times the censoring weights; zero for a row censored before τ.</summary>
    public double[] Weigh()
    {
        _curves.Fit();
        Array.Clear(_reachingTau);
        for (int row = 0; row < _factors.Length; row++)
        {
            _reachingTau[sample.Cohort.ArmOf(row)] += ReachesTau(row) ? sample.Weights[row] : 0;
        }

        for (int row = 0; row < _factors.Length; row++)
        {
            int arm = sample.Cohort.ArmOf(row);
            double survival = _timesBeforeTau == 0 ? 1 : _curves[arm].Survival[_timesBeforeTau - 1];
            _factors[row] =
                sample.Weights[row] == 0 ? 0
                : ReachesTau(row) ? _curves.Totals[arm] * survival / _reachingTau[arm]
                : followUp.Grid.IsEvent[row]
                    ? _curves.Totals[arm] * _curves[arm].InverseCensoring(followUp.Grid.Spans[row] - 1)
                : 0;
        }

        Vectors.Multiply(sample.Weights, _factors, _weights);
        return _weights;
    }

    /// <summary>
    /// Turns derivatives in the final weights into derivatives in the sample's, through the estimated censoring.
    /// </summary>
    public double[] Linearize(double[] terms)
    {
        double[] total = Arrays.Zeroed<double>(terms.Length);
        Vectors.Multiply(terms, _factors, total);
        for (int arm = 0; arm < 2; arm++)
        {
            AddCensoringTerms(arm, terms, total);
        }

        return total;
    }

    private void AddCensoringTerms(int arm, double[] terms, double[] total)
    {
        (EventTimes grid, KaplanMeier curve, double[] members) = (followUp.Grid, _curves[arm], sample.Cohort.Arms[arm]);

        // Each complete row's term, gathered where its weight is read: at its event, or in the last place for τ.
        double[] gathered = new double[_timesBeforeTau + 1];
        for (int row = 0; row < terms.Length; row++)
        {
            if (members[row] * _weights[row] > 0)
            {
                gathered[ReachesTau(row) ? _timesBeforeTau : Math.Min(_timesBeforeTau, grid.Spans[row] - 1)] +=
                    _weights[row] * terms[row];
            }
        }

        double[] later = new double[grid.Count],
            perRowAtRisk = new double[_timesBeforeTau + 1];
        double sum = Vectors.Sum(gathered),
            remaining = sum;
        for (int time = 0; time < _timesBeforeTau; time++)
        {
            later[time] = remaining -= gathered[time];
            perRowAtRisk[time + 1] =
                perRowAtRisk[time] + (gathered[time] == 0 ? 0 : gathered[time] / curve.AtRisk[time]);
        }

        // The weight is N × S(t−) / Y(t), and each factor has its derivative.
        double[] throughSurvival = curve.Influence(later, members, murrayForm: false);
        for (int row = 0; row < terms.Length; row++)
        {
            double throughAtRisk =
                perRowAtRisk[Math.Min(grid.Spans[row], _timesBeforeTau)]
                + (ReachesTau(row) && _reachingTau[arm] > 0 ? gathered[^1] / _reachingTau[arm] : 0);
            total[row] += throughSurvival[row] + (members[row] * ((sum / _curves.Totals[arm]) - throughAtRisk));
        }
    }

    private bool ReachesTau(int row) => !EventTimes.IsAfter(tau, followUp.Times[row]);
}
