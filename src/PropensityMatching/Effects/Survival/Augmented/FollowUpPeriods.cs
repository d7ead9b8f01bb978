namespace PropensityMatching;

/// <summary>
/// The periods in which the working model's predictions are summed, so that their cost is linear in the rows. Each
/// holds equally many event times, or with few times just one. A place is a number of event times.
/// </summary>
internal sealed class FollowUpPeriods
{
    public const int Most = 64;

    public FollowUpPeriods(FollowUpData followUp)
    {
        EventTimes grid = followUp.Grid;
        Count = Math.Min(Most, grid.Count);
        Starts = [.. Enumerable.Range(0, Count + 1).Select(period => (int)((long)period * grid.Count / Count))];
        OfTime = new int[grid.Count];
        for (int period = 0; period < Count; period++)
        {
            OfTime.AsSpan(Starts[period]..Starts[period + 1]).Fill(period);
        }

        Entries = new double[followUp.RowCount];
        Exits = new double[followUp.RowCount];
        Endings = new double[followUp.RowCount];
        for (int row = 0; row < Entries.Length; row++)
        {
            Entries[row] = grid.EntryOf(row);
            Endings[row] = followUp.EndingOf(row) == Ending.Censored ? 0 : Starts[OfTime[grid.Exits[row] - 1] + 1];
            Exits[row] = Math.Max(grid.Exits[row], Endings[row]);
        }

        EventShares = SharesOf(grid, grid.IsEvent);
        CompetingShares = SharesOf(grid, followUp.IsCompeting ?? []);
    }

    public int Count { get; }

    /// <summary>The place at which each period starts, and then the end of the last.</summary>
    public int[] Starts { get; }

    /// <summary>The period of each event time.</summary>
    public int[] OfTime { get; }

    /// <summary>The place of each row's entry.</summary>
    public double[] Entries { get; }

    /// <summary>The place of its exit. A row with any event counts to the end of that period.</summary>
    public double[] Exits { get; }

    /// <summary>The same place for a row with any event, and 0 for a censored one.</summary>
    public double[] Endings { get; }

    /// <summary>The share of its period's predicted events that falls on each time.</summary>
    public double[] EventShares { get; }

    /// <summary>The same for competing events.</summary>
    public double[] CompetingShares { get; }

    /// <summary>The total over one period of a value for each event time.</summary>
    public double Total(double[] byTime, int period) => Vectors.Sum(byTime.AsSpan(Starts[period]..Starts[period + 1]));

    private double[] SharesOf(EventTimes grid, bool[] endsSo)
    {
        double[] happens = new double[grid.Count];
        for (int row = 0; row < endsSo.Length; row++)
        {
            if (endsSo[row])
            {
                happens[grid.Exits[row] - 1] = 1;
            }
        }

        double[] totals = [.. Enumerable.Range(0, Count).Select(period => Total(happens, period))];
        return [.. happens.Select((one, time) => one / Math.Max(1, totals[OfTime[time]]))];
    }
}
