namespace PropensityMatching;

/// <summary>
/// Fine and Gray's risk sets for some groups that share one distribution of censoring. A row with a competing event at
/// s stays at risk with weight G(t−) / G(s−), where G is the chance of being under observation. With Y the ordinary
/// risk set of all these groups, a group's kept weights sum to Y(t) O(t), where O steps from O to
/// (O Y + the group's competing events) / survivors (Geskus 2011). So the risk tables are all that is needed.
/// </summary>
internal sealed class SubdistributionRiskSets(RiskTable[] tables)
{
    private readonly int _count = tables[0].Count;
    private readonly double[] _atRisk = new double[tables[0].Count];
    private readonly double[] _survivors = new double[tables[0].Count];
    private readonly double[][] _odds = Vectors.Zeros(tables.Length, tables[0].Count + 1);

    // The time at which the last rows all had events. No censoring follows it, so the rows kept then stay for good.
    private int _emptied;

    /// <summary>The risk sets of each group.</summary>
    public double[][] AtRisk { get; } = Vectors.Zeros(tables.Length, tables[0].Count);

    /// <summary>Renews the risk sets from the tables.</summary>
    public void Update()
    {
        _emptied = _count;
        for (int time = _count - 1; time >= 0; time--)
        {
            _atRisk[time] = 0;
            _survivors[time] = 0;
            foreach (RiskTable table in tables)
            {
                _atRisk[time] += table.AtRisk[time];
                _survivors[time] += table.Survivors(time);
            }

            _emptied = _atRisk[time] > 0 && !(_survivors[time] > 0) ? time : _emptied;
        }

        for (int group = 0; group < tables.Length; group++)
        {
            Update(tables[group], _odds[group], AtRisk[group]);
        }
    }

    /// <summary>
    /// Rewrites each group's slopes in these risk sets as slopes in the tables, allowing for G's estimation.
    /// </summary>
    public void ToSlopesOfTables(RiskSlopes[] slopes)
    {
        double[] inAtRisk = new double[_count];
        double[] inSurvivors = new double[_count];
        for (int group = 0; group < tables.Length; group++)
        {
            Differentiate(_odds[group], slopes[group], inAtRisk, inSurvivors);
        }

        foreach (RiskSlopes ofGroup in slopes)
        {
            Vectors.AddMultiple(ofGroup.AtRisk, 1, inAtRisk, ofGroup.AtRisk);
            Vectors.AddMultiple(ofGroup.AtRisk, 1, inSurvivors, ofGroup.AtRisk);
            Vectors.AddMultiple(ofGroup.Events, -1, inSurvivors, ofGroup.Events);
            Vectors.AddMultiple(ofGroup.Competing, -1, inSurvivors, ofGroup.Competing);
        }
    }

    private void Update(RiskTable table, double[] odds, double[] riskSets)
    {
        double keptForGood = 0;
        for (int time = 0; time < _count; time++)
        {
            double kept = odds[time] * _atRisk[time];
            riskSets[time] = table.AtRisk[time] + kept + keptForGood;
            if (time >= _emptied)
            {
                keptForGood += kept + table.Competing[time];
                odds[time + 1] = 0;
            }
            else
            {
                odds[time + 1] = _atRisk[time] > 0 ? (kept + table.Competing[time]) / _survivors[time] : odds[time];
            }
        }
    }

    // The steps of Update, backwards.
    private void Differentiate(double[] odds, RiskSlopes slopes, double[] inAtRisk, double[] inSurvivors)
    {
        double inKeptForGood = 0;
        double inNextOdds = 0;
        for (int time = _count - 1; time >= 0; time--)
        {
            double inNumerator = 0;
            if (time >= _emptied)
            {
                inNumerator = inKeptForGood;
                inKeptForGood += slopes.AtRisk[time];
            }
            else if (_atRisk[time] > 0)
            {
                inNumerator = inNextOdds / _survivors[time];
            }

            double inKept = slopes.AtRisk[time] + inNumerator;
            slopes.Competing[time] += inNumerator;
            inSurvivors[time] -= inNumerator * odds[time + 1];
            inAtRisk[time] += inKept * odds[time];
            inNextOdds = _atRisk[time] > 0 ? inKept * _atRisk[time] : inNextOdds;
        }
    }
}
