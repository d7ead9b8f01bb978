using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Follow-up placed on the grid of distinct event times. Row i is at risk at times number <c>Entries[i]</c> to
/// <c>Exits[i] − 1</c>, and its event, if it has one, falls on the last of those. Survival models then need sums by
/// place on the grid, and no sorting of their own.
/// </summary>
/// <param name="Times">The event times, ascending within each stratum.</param>
/// <param name="Exits">For each row, the number of event times up to its exit.</param>
/// <param name="IsEvent">Whether each row ends in the event.</param>
internal sealed record EventTimes(double[] Times, int[] Exits, bool[] IsEvent)
{
    /// <summary>For each row, the number of event times up to its entry; null when all rows enter at once.</summary>
    public int[]? Entries { get; init; }

    public int Count => Times.Length;

    public static EventTimes Of(double[] times, bool[] isEvent) => Of(times, isEvent, TimeTolerance.UpTo(times.Max()));

    /// <summary>Builds the grid. A row censored at an event time is at risk at that time.</summary>
    [MethodImpl(Lanes.Hot)]
    public static EventTimes Of(double[] times, bool[] isEvent, TimeTolerance tolerance)
    {
        int[] places = Arrays.Uninitialized<int>(times.Length);
        if (DistinctValues.Number(times, places) is not double[] distinct)
        {
            return BySorting(times, isEvent, tolerance, places);
        }

        bool[] hasEvent = new bool[distinct.Length];
        for (int row = 0; row < places.Length; row++)
        {
            hasEvent[places[row]] |= isEvent[row];
        }

        EventTimes ofDistinct = BySorting(distinct, hasEvent, tolerance, new int[distinct.Length]);
        Vectors.Gather(ofDistinct.Exits, places, places);
        return new EventTimes(ofDistinct.Times, places, isEvent);
    }

    [MethodImpl(Lanes.Inline)]
    public int EntryOf(int row) => Entries is null ? 0 : Entries[row];

    /// <summary>The same grid, on which each row is at risk only after its entry time.</summary>
    [MethodImpl(Lanes.Hot)]
    public EventTimes EnteringAt(double[] entryTimes, TimeTolerance tolerance)
    {
        int[] entries = Arrays.Uninitialized<int>(entryTimes.Length);
        if (DistinctValues.Number(entryTimes, entries) is double[] distinct)
        {
            Vectors.Gather(Array.ConvertAll(distinct, time => tolerance.CountThrough(Times, time)), entries, entries);
        }
        else
        {
            int passed = 0;
            foreach (int row in Sorting.Order(entryTimes))
            {
                while (passed < Count && !tolerance.IsAfter(Times[passed], entryTimes[row]))
                {
                    passed++;
                }

                entries[row] = passed;
            }
        }

        // Near ties can chain, and a row must be at risk for its own event.
        for (int row = 0; row < entries.Length; row++)
        {
            entries[row] = Math.Min(entries[row], Exits[row] - Unsafe.As<bool, byte>(ref IsEvent[row]));
        }

        return this with { Entries = entries };
    }

    /// <summary>Sums values over the rows at risk at each event time, and over the rows that fail there.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Tally(ReadOnlySpan<double> values, Span<double> atRisk, Span<double> failing)
    {
        atRisk.Clear();
        failing.Clear();
        int[] exits = Exits;
        int[]? entries = Entries;
        bool[] isEvent = IsEvent;
        for (int row = 0; row < exits.Length; row++)
        {
            int entry = entries is null ? 0 : entries[row];
            int exit = exits[row];
            if (exit > entry)
            {
                atRisk[exit - 1] += values[row];
                failing[exit - 1] += values[row] * Unsafe.As<bool, byte>(ref isEvent[row]);
                if (entry > 0)
                {
                    atRisk[entry - 1] -= values[row];
                }
            }
        }

        // Going back in time, a row joins the sum at its exit and leaves it at its entry.
        RiskSetSum sum = default;
        for (int time = Count - 1; time >= 0; time--)
        {
            atRisk[time] = sum.Add(atRisk[time]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static EventTimes BySorting(double[] times, bool[] isEvent, TimeTolerance tolerance, int[] exits)
    {
        int[] order = Sorting.Order(times);
        var eventTimes = new List<double>();
        int end = 0;
        while (end < order.Length)
        {
            int start = end;
            double time = times[order[start]];
            bool anyEvent = false;
            for (; end < order.Length && !tolerance.IsAfter(times[order[end]], time); end++)
            {
                anyEvent |= isEvent[order[end]];
            }

            if (anyEvent)
            {
                eventTimes.Add(time);
            }

            for (int position = start; position < end; position++)
            {
                exits[order[position]] = eventTimes.Count;
            }
        }

        return new EventTimes([.. eventTimes], exits, isEvent);
    }
}
