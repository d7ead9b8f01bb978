namespace PropensityMatching;

/// <summary>
/// Fine and Gray's risk sets for one group. A row with a competing event at s stays at risk with weight G(t−) / G(s−),
/// where G is the group's chance of being under observation. Those weights sum to Y(t) O(t), where Y is the ordinary
/// risk set and O(t) the odds, just before t, of a competing event against none (Geskus 2011). So O steps from
/// O to (O Y + competing) / survivors, and a <see cref="RiskTable"/> is all that is needed.
/// </summary>
internal sealed class SubdistributionRiskSets(RiskTable table)
{
    private readonly double[] _odds = new double[table.Count + 1];

    // The time at which the last rows all had events. No censoring follows it, so the rows kept then stay for good.
    private int _emptied;

    public double[] AtRisk { get; } = new double[table.Count];

    /// <summary>Renews the risk sets from the table.</summary>
    public void Update()
    {
        _emptied = table.Count;
        double keptForGood = 0;
        for (int time = 0; time < table.Count; time++)
        {
            double kept = _odds[time] * table.AtRisk[time];
            double survivors = table.Survivors(time);
            AtRisk[time] = table.AtRisk[time] + kept + keptForGood;
            if (time < _emptied && table.AtRisk[time] > 0 && !(survivors > 0))
            {
                _emptied = time;
                keptForGood = kept + table.Competing[time];
            }

            _odds[time + 1] = time >= _emptied ? 0
                : survivors > 0 ? (kept + table.Competing[time]) / survivors
                : _odds[time];
        }
    }

    /// <summary>Rewrites slopes in these risk sets as slopes in the table, so that they allow for estimating G.</summary>
    public void ToSlopesOfTable(RiskSlopes slopes)
    {
        double inKeptForGood = 0;
        double inNextOdds = 0;
        for (int time = table.Count - 1; time >= 0; time--)
        {
            double inRiskSet = slopes.AtRisk[time];
            if (time > _emptied)
            {
                inKeptForGood += inRiskSet;
                continue;
            }

            double survivors = table.Survivors(time);
            double inNumerator = time == _emptied ? inKeptForGood : survivors > 0 ? inNextOdds / survivors : 0;
            double inSurvivors = -inNumerator * _odds[time + 1];
            double inKept = inRiskSet + inNumerator;
            slopes.AtRisk[time] += (inKept * _odds[time]) + inSurvivors;
            slopes.Events[time] -= inSurvivors;
            slopes.Competing[time] += inNumerator - inSurvivors;
            inNextOdds = table.AtRisk[time] > 0 ? inKept * table.AtRisk[time] : inNextOdds;
        }
    }
}
