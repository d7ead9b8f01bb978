namespace PropensityMatching;

/// <summary>
/// Inverse probability of censoring weights for an outcome that is settled at τ or at an earlier event of any kind,
/// estimated in each arm (Tian, Zhao and Wei 2014). The chance of being under observation at t is Y(t) / (N S(t−)), so
/// the arm's own curve gives it, with ties and delayed entry settled.
/// </summary>
internal sealed class CensoringWeights(ArmCurves curves, double tau)
{
    private const int Unsettled = -1;

    private readonly int _timesBeforeTau = curves.FollowUp.CountBefore(tau);
    private readonly double[] _atRiskAtTau = new double[2];
    private readonly double[] _factors = Arrays.Zeroed<double>(curves.FollowUp.RowCount);
    private readonly double[] _weights = Arrays.Zeroed<double>(curves.FollowUp.RowCount);

    public CensoringWeights For(SampleWeights replica) => new(curves.For(replica), tau);

    /// <summary>The sample's weights times the censoring weights; zero for a row censored before τ.</summary>
    public double[] Weigh()
    {
        curves.Fit();
        double[] adjusted = curves.Sample.Weights;
        for (int arm = 0; arm < 2; arm++)
        {
            RiskTable table = curves.Tables[arm];
            _atRiskAtTau[arm] = 0;
            foreach (int row in table.Rows)
            {
                _atRiskAtTau[arm] += SettledAt(row) == _timesBeforeTau ? adjusted[row] : 0;
            }

            foreach (int row in table.Rows)
            {
                int place = SettledAt(row);
                bool counts = place != Unsettled && adjusted[row] != 0;
                _factors[row] = counts ? table.Total * curves[arm].EventFree[place] / AtRisk(arm, place) : 0;
            }
        }

        Vectors.Multiply(adjusted, _factors, _weights);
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

    // The weight is N × S(t−) / Y(t), and each of the three factors has its derivative.
    private void AddCensoringTerms(int arm, double[] terms, double[] total)
    {
        RiskTable table = curves.Tables[arm];
        double[] inLogWeight = new double[_timesBeforeTau + 1];
        foreach (int row in table.Rows.Where(row => _weights[row] > 0))
        {
            inLogWeight[SettledAt(row)] += _weights[row] * terms[row];
        }

        double[] inLogSteps = new double[table.Count];
        double inLater = inLogWeight[_timesBeforeTau];
        for (int time = _timesBeforeTau - 1; time >= 0; time--)
        {
            inLogSteps[time] = inLater;
            inLater += inLogWeight[time];
        }

        double InAtRisk(int place) => inLogWeight[place] == 0 ? 0 : -inLogWeight[place] / AtRisk(arm, place);
        RiskSlopes slopes = curves[arm].SlopesOfLogSteps(inLogSteps);
        for (int time = 0; time < _timesBeforeTau; time++)
        {
            slopes.AtRisk[time] += InAtRisk(time);
        }

        table.AddInfluence(slopes, total);
        foreach (int row in table.Rows)
        {
            total[row] += (inLater / table.Total) + (SettledAt(row) == _timesBeforeTau ? InAtRisk(_timesBeforeTau) : 0);
        }
    }

    private double AtRisk(int arm, int place) =>
        place == _timesBeforeTau ? _atRiskAtTau[arm] : curves.Tables[arm].AtRisk[place];

    // The number of event times before the row's outcome is known.
    private int SettledAt(int row)
    {
        FollowUpData followUp = curves.FollowUp;
        if (followUp.IsAtRisk(row, tau))
        {
            return _timesBeforeTau;
        }

        bool endsBeforeTau = followUp.EndingOf(row) != Ending.Censored && followUp.Grid.Exits[row] <= _timesBeforeTau;
        return endsBeforeTau ? followUp.Grid.Exits[row] - 1 : Unsettled;
    }
}
