namespace PropensityMatching;

/// <summary>
/// The event times of each stratum, laid end to end on one grid. A row enters where its stratum begins and exits within
/// it, so no risk set mixes strata, and a model that handles delayed entry handles strata too.
/// </summary>
internal sealed class StratifiedTimes
{
    public StratifiedTimes(EventTimes pooled, RowGroups strata)
    {
        int[] exits = new int[pooled.Exits.Length];
        int[] entries = new int[exits.Length];
        var places = new List<int>();
        Starts = new int[strata.Count + 1];
        ILookup<int, int> rowsOf = Enumerable.Range(0, exits.Length).ToLookup(row => strata.GroupOfRow[row]);
        for (int stratum = 0; stratum < strata.Count; stratum++)
        {
            IEnumerable<int> failing = rowsOf[stratum].Where(row => pooled.IsEvent[row]);
            int[] ownPlaces = [.. failing.Select(row => pooled.Exits[row] - 1).Distinct().Order()];
            foreach (int row in rowsOf[stratum])
            {
                entries[row] = places.Count + CountBelow(ownPlaces, pooled.EntryOf(row));
                exits[row] = places.Count + CountBelow(ownPlaces, pooled.Exits[row]);
            }

            places.AddRange(ownPlaces);
            Starts[stratum + 1] = places.Count;
        }

        PooledPlaces = [.. places];
        double[] times = Array.ConvertAll(PooledPlaces, place => pooled.Times[place]);
        Grid = new EventTimes(times, exits, pooled.IsEvent) { Entries = entries };
    }

    public EventTimes Grid { get; }

    /// <summary>Where each stratum's times begin on the grid, and at the end their total number.</summary>
    public int[] Starts { get; }

    /// <summary>Where each time of the grid stands among the event times of all strata together.</summary>
    public int[] PooledPlaces { get; }

    private static int CountBelow(int[] ascending, int limit)
    {
        int found = Array.BinarySearch(ascending, limit);
        return found >= 0 ? found : ~found;
    }
}
