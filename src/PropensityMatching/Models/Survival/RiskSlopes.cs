namespace PropensityMatching;

/// <summary>
/// The derivatives of one estimate in the entries of a <see cref="RiskTable"/>. They are all that the table needs to
/// give each row's influence on that estimate.
/// </summary>
internal sealed class RiskSlopes(int timeCount)
{
    /// <summary>In the weight at risk at each time, with the events held fixed.</summary>
    public double[] AtRisk { get; } = new double[timeCount];

    /// <summary>In the weight of the events at each time, with the weight at risk held fixed.</summary>
    public double[] Events { get; } = new double[timeCount];

    public double[] Competing { get; } = new double[timeCount];

    public double PersonTime { get; init; }

    /// <summary>The slopes in the weight at risk, summed over the first 0, 1, 2… times.</summary>
    public double[] CumulativeAtRisk()
    {
        double[] sums = new double[timeCount + 1];
        for (int time = 0; time < timeCount; time++)
        {
            sums[time + 1] = sums[time] + AtRisk[time];
        }

        return sums;
    }

    /// <summary>Multiplies the slopes at one time.</summary>
    public void Scale(int time, double factor)
    {
        AtRisk[time] *= factor;
        Events[time] *= factor;
        Competing[time] *= factor;
    }

    /// <summary>What a row gains by ending in this way, given the number of event times up to its exit.</summary>
    public double OfEnding(Ending ending, int exit) => ending switch
    {
        Ending.Event => Events[exit - 1],
        Ending.Competing => Competing[exit - 1],
        _ => 0,
    };

    /// <summary>
    /// Sets the slopes at a time from those in its two hazards, events / at risk and competing / at risk.
    /// </summary>
    public void SetFromHazards(RiskTable table, int time, double inEventHazard, double inCompetingHazard)
    {
        double atRisk = table.AtRisk[time];
        if (atRisk > 0)
        {
            Events[time] = inEventHazard / atRisk;
            Competing[time] = inCompetingHazard / atRisk;
            AtRisk[time] = -((Events[time] * table.Events[time]) + (Competing[time] * table.Competing[time])) / atRisk;
        }
    }
}
