namespace PropensityMatching;

/// <summary>
/// An arm's chance of being under observation: its risk set Y, over the size W that this would have without drop-out.
/// W gains the weight of the rows that enter, and shrinks by the arm's own hazards.
/// </summary>
internal sealed class ObservedShare(RiskTable table, FollowUpPeriods periods)
{
    private readonly double[] _sizes = new double[table.Count + 1];

    /// <summary>ΣW / ΣY in each period; zero where no row is at risk.</summary>
    public double[] InverseByPeriod { get; } = new double[periods.Count];

    public double At(int time) => table.AtRisk[time] > 0 && _sizes[time] > 0 ? table.AtRisk[time] / _sizes[time] : 0;

    /// <summary>Reads the table, which has been filled under these weights.</summary>
    public void Update(double[] weights)
    {
        Array.Clear(_sizes);
        foreach (int row in table.Rows)
        {
            _sizes[table.FollowUp.Grid.EntryOf(row)] += weights[row];
        }

        for (int time = 0; time < table.Count; time++)
        {
            _sizes[time + 1] += _sizes[time] * Surviving(time);
        }

        for (int period = 0; period < periods.Count; period++)
        {
            double atRisk = periods.Total(table.AtRisk, period);
            InverseByPeriod[period] = atRisk > 0 ? periods.Total(_sizes, period) / atRisk : 0;
        }
    }

    /// <summary>Turns derivatives in the two outputs into slopes in the table, and terms for the rows' entry.</summary>
    public RiskSlopes Differentiate(double[] inShares, double[] inInverses, double[] terms)
    {
        double[] perAtRisk =
        [
            .. inInverses.Select((slope, period) =>
                InverseByPeriod[period] > 0 ? slope / periods.Total(table.AtRisk, period) : 0),
        ];
        var slopes = new RiskSlopes(table.Count);
        double[] inSizes = new double[table.Count + 1];
        for (int time = table.Count - 1; time >= 0; time--)
        {
            int period = periods.OfTime[time];
            double perSize = At(time) > 0 ? inShares[time] / _sizes[time] : 0;
            double inHazard = -inSizes[time + 1] * _sizes[time];
            slopes.SetFromHazards(table, time, inHazard, inHazard);
            slopes.AtRisk[time] += perSize - (perAtRisk[period] * InverseByPeriod[period]);
            inSizes[time] = (inSizes[time + 1] * Surviving(time)) + perAtRisk[period] - (perSize * At(time));
        }

        foreach (int row in table.Rows)
        {
            terms[row] += inSizes[table.FollowUp.Grid.EntryOf(row)];
        }

        return slopes;
    }

    private double Surviving(int time) => table.AtRisk[time] > 0 ? table.Survivors(time) / table.AtRisk[time] : 1;
}
