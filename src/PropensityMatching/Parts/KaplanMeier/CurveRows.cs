namespace PropensityMatching;

/// <summary>The rows of one curve, on a grid of their own event times, so that a small group costs little.</summary>
internal sealed record CurveRows(FollowUpData FollowUp, double[] Weights, RowGroups? Clusters)
{
    public int[] Indexes => [.. Enumerable.Range(0, Weights.Length)];

    public CurveRows Take(int[] rows)
    {
        T[] Pick<T>(T[] values) => Array.ConvertAll(rows, row => values[row]);
        double[] times = Pick(FollowUp.Times);
        double[]? entries = FollowUp.EntryTimes is null ? null : Pick(FollowUp.EntryTimes);
        bool[] hasEnded = Array.ConvertAll(rows, row => FollowUp.EndingOf(row) != Ending.Censored);
        var grid = EventTimes.Of(times, hasEnded, FollowUp.Tolerance);
        grid = entries is null ? grid : grid.EnteringAt(entries, FollowUp.Tolerance);
        FollowUpData own = FollowUp with
        {
            Times = times,
            EntryTimes = entries,
            Grid = grid with { IsEvent = Pick(FollowUp.Grid.IsEvent) },
            IsCompeting = FollowUp.IsCompeting is null ? null : Pick(FollowUp.IsCompeting),
        };
        return new CurveRows(own, Pick(Weights), Clusters is null ? null : Renumbered(Pick(Clusters.GroupOfRow)));
    }

    private static RowGroups Renumbered(int[] clusters)
    {
        int[] present = [.. clusters.Distinct().Order()];
        return new RowGroups(
            Array.ConvertAll(clusters, cluster => Array.BinarySearch(present, cluster)), present.Length);
    }
}
