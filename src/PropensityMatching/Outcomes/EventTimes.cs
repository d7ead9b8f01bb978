using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Follow-up placed on the grid of distinct event times. Row i is at risk at the first <c>Spans[i]</c> of them, and an
/// event falls on the last of those. Survival models then need sums by span, and no sorting of their own.
/// </summary>
internal sealed record EventTimes(double[] Times, int[] Spans, bool[] IsEvent)
{
    /// <summary>Times within this relative distance are one time.</summary>
    public const double Tolerance = 1e-9;

    public int Count => Times.Length;

    public static bool IsAfter(double time, double other) => time - other > Tolerance * time;

    /// <summary>Builds the grid. A row censored at an event time is at risk at that time.</summary>
    [MethodImpl(Lanes.Hot)]
    public static EventTimes Of(double[] times, bool[] isEvent)
    {
        int[] spans = Arrays.Uninitialized<int>(times.Length);
        if (DistinctValues.Number(times, spans) is not double[] distinct)
        {
            return BySorting(times, isEvent, spans);
        }

        bool[] hasEvent = new bool[distinct.Length];
        for (int row = 0; row < spans.Length; row++)
        {
            hasEvent[spans[row]] |= isEvent[row];
        }

        EventTimes ofDistinct = BySorting(distinct, hasEvent, new int[distinct.Length]);
        Vectors.Gather(ofDistinct.Spans, spans, spans);
        return new EventTimes(ofDistinct.Times, spans, isEvent);
    }

    [MethodImpl(Lanes.Hot)]
    private static EventTimes BySorting(double[] times, bool[] isEvent, int[] spans)
    {
        int[] order = Sorting.Order(times);
        var eventTimes = new List<double>();

        // A difference of dates leaves a residue in place of zero, to which no relative tolerance applies.
        double residue = 1e-15 * times[order[^1]];
        for (int start = 0, end; start < order.Length; start = end)
        {
            double time = times[order[start]];
            bool anyEvent = false;
            for (end = start; end < order.Length && !IsAfter(times[order[end]], time + residue); end++)
            {
                anyEvent |= isEvent[order[end]];
            }

            if (anyEvent)
            {
                eventTimes.Add(time);
            }

            for (int position = start, span = eventTimes.Count; position < end; position++)
            {
                spans[order[position]] = span;
            }
        }

        return new EventTimes([.. eventTimes], spans, isEvent);
    }

    /// <summary>Sums values over the rows at risk at each event time, and over the rows that fail there.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Tally(ReadOnlySpan<double> values, Span<double> atRisk, Span<double> failing)
    {
        atRisk.Clear();
        failing.Clear();
        int[] spans = Spans;
        bool[] isEvent = IsEvent;
        for (int row = 0; row < spans.Length; row++)
        {
            if (spans[row] - 1 is int last and >= 0)
            {
                atRisk[last] += values[row];
                failing[last] += values[row] * Unsafe.As<bool, byte>(ref isEvent[row]);
            }
        }

        for (int time = Count - 2; time >= 0; time--)
        {
            atRisk[time] += atRisk[time + 1];
        }
    }
}
