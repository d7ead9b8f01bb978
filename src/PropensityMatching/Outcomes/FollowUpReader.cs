using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Reads follow-up from rows that have no missing value in its columns.</summary>
internal static class FollowUpReader
{
    /// <exception cref="StudyDataException">A time is negative, a row exits before it enters, or the like.</exception>
    public static FollowUpData Read(StudyData data, FollowUp followUp)
    {
        StatusCoding? closed = null;
        if (followUp.ClosingDate is DateOnly date)
        {
            (data, closed) = StudyClosure.Apply(data, followUp, date);
        }

        double[] times = ReadTimes(data, followUp, followUp.Time, "time");
        Vectors.Range(times, out _, out double longest);
        TimeTolerance tolerance = followUp.HasExactTimes ? TimeTolerance.Exact : TimeTolerance.UpTo(longest);
        StatusCoding status = closed ?? StatusCoding.Read(data, followUp);
        var grid = EventTimes.Of(times, EndsInAnyEvent(status), tolerance);

        double[]? entryTimes = null;
        if (followUp.Entry is string entry)
        {
            entryTimes = ReadTimes(data, followUp, entry, "entry time");
            RequireEntryBeforeExit(data, followUp, entryTimes, times, tolerance);
            grid = grid.EnteringAt(entryTimes, tolerance);
        }

        return new FollowUpData(followUp, times, grid with { IsEvent = status.IsEvent })
        {
            EntryTimes = entryTimes,
            IsCompeting = status.IsCompeting,
            Tolerance = tolerance,
            EventValue = status.EventValue,
        };
    }

    public static double[] ReadTimes(StudyData data, FollowUp followUp, string column, string role)
    {
        double[] times = followUp.Origin is string origin
            ? TimesSince(data, origin, column, followUp.Unit)
            : data.GetNumbers(column, role);
        Vectors.Range(times, out double shortest, out _);
        if (shortest < 0)
        {
            throw data.Fault(
                data.GetColumn(column).Name,
                data.RowsWhere(row => times[row] < 0),
                followUp.Origin is null ? "is negative" : $"is before {Wording.Quote(followUp.Origin)}",
                "A follow-up time must be zero or more.");
        }

        return times;
    }

    public static double DaysIn(TimeUnit unit) => unit switch
    {
        TimeUnit.Weeks => 7,
        TimeUnit.Months => 365.25 / 12,
        TimeUnit.Years => 365.25,
        _ => 1,
    };

    private static double[] TimesSince(StudyData data, string origin, string end, TimeUnit unit)
    {
        double daysInUnit = DaysIn(unit);
        double[] starts = data.GetDates(origin, "start of follow-up");
        double[] ends = data.GetDates(end, "entry or end of follow-up");
        return [.. starts.Zip(ends, (start, end) => Days.Between(start, end) / daysInUnit)];
    }

    [MethodImpl(Lanes.Hot)]
    private static bool[] EndsInAnyEvent(StatusCoding status)
    {
        if (status.IsCompeting is not bool[] isCompeting)
        {
            return status.IsEvent;
        }

        bool[] any = Arrays.Uninitialized<bool>(isCompeting.Length);
        for (int row = 0; row < any.Length; row++)
        {
            any[row] = status.IsEvent[row] | isCompeting[row];
        }

        return any;
    }

    [MethodImpl(Lanes.Hot)]
    private static void RequireEntryBeforeExit(
        StudyData data, FollowUp followUp, double[] entries, double[] exits, TimeTolerance tolerance)
    {
        for (int first = 0; first < exits.Length; first++)
        {
            if (!tolerance.IsAfter(exits[first], entries[first]))
            {
                int[] reversed = [.. data.RowsWhere(row => tolerance.IsAfter(entries[row], exits[row]))];
                string exit = Wording.Quote(followUp.Time);
                throw data.Fault(
                    data.GetColumn(followUp.Entry!).Name,
                    reversed is [] ? data.RowsWhere(row => !tolerance.IsAfter(exits[row], entries[row])) : reversed,
                    reversed is [] ? $"equals {exit}" : $"is after {exit}",
                    "A row is at risk only after its entry and up to its exit. Correct these rows, or leave them out "
                        + "with StudyData.Where.");
            }
        }
    }
}
