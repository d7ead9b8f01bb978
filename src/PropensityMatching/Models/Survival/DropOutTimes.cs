using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The times at which a group's rows drop out, and the periods within which their censoring weights are held constant.
/// With fewer than <see cref="MostPeriods"/> such times each starts a period, and the weights are exact. Otherwise the
/// periods hold equally many, and each takes the weights at its middle, so that the cost is linear in the rows.
/// A member is a row's place among the rows of the group.
/// </summary>
internal sealed class DropOutTimes
{
    public const int MostPeriods = 100;

    public DropOutTimes(FollowUpData followUp, int[] rows)
    {
        bool[] isCensored = Array.ConvertAll(rows, row => followUp.EndingOf(row) == Ending.Censored);
        Grid = GridOf(followUp, rows, isCensored);
        Periods = new Period[Math.Min(MostPeriods, Grid.Count + 1)];
        byte[] periodAfter = new byte[Grid.Count + 1];
        Mark start = default;
        for (int period = 0; period < Periods.Length; period++)
        {
            int first = (int)((long)period * periodAfter.Length / Periods.Length);
            int next = (int)((period + 1L) * periodAfter.Length / Periods.Length);
            Array.Fill(periodAfter, (byte)period, first, next - first);
            Mark end = period == Periods.Length - 1
                ? new(double.MaxValue, followUp.Grid.Count)
                : new(Grid.Times[next - 1], followUp.CountThrough(Grid.Times[next - 1]));
            Periods[period] = new Period(start, end, (first + next - 1) / 2);
            start = end;
        }

        // A row's own censoring comes too late to change its weight.
        FirstPeriods = new byte[rows.Length];
        LastPeriods = new byte[rows.Length];
        for (int member = 0; member < rows.Length; member++)
        {
            FirstPeriods[member] = periodAfter[Grid.EntryOf(member)];
            LastPeriods[member] = periodAfter[Grid.Exits[member] - (isCensored[member] ? 1 : 0)];
        }
    }

    /// <summary>The follow-up of the members, with drop-outs as the events.</summary>
    public EventTimes Grid { get; }

    public Period[] Periods { get; }

    /// <summary>The period of each member's entry.</summary>
    public byte[] FirstPeriods { get; }

    /// <summary>The period of each member's exit.</summary>
    public byte[] LastPeriods { get; }

    [MethodImpl(Lanes.Hot)]
    private static EventTimes GridOf(FollowUpData followUp, int[] rows, bool[] isCensored)
    {
        double[] times = Array.ConvertAll(rows, row => followUp.Times[row]);
        var grid = EventTimes.Of(times, isCensored, followUp.Tolerance);

        // Events come before the censoring that ties with them, so a row cannot drop out at the time that it fails.
        for (int member = 0; member < rows.Length; member++)
        {
            int exit = grid.Exits[member];
            if (!isCensored[member] && exit > 0 && !followUp.Tolerance.IsAfter(times[member], grid.Times[exit - 1]))
            {
                grid.Exits[member]--;
            }
        }

        if (followUp.EntryTimes is double[] entries)
        {
            grid = grid.EnteringAt(Array.ConvertAll(rows, row => entries[row]), followUp.Tolerance);
        }

        return grid with { IsEvent = WithoutClosingDates(grid) };
    }

    // A time that ends most of the remaining follow-up is a closing date, which says nothing of the covariates.
    [MethodImpl(Lanes.Hot)]
    private static bool[] WithoutClosingDates(EventTimes grid)
    {
        double[] atRisk = new double[grid.Count];
        double[] censored = new double[grid.Count];
        grid.Tally(Vectors.Filled(grid.Exits.Length, 1), atRisk, censored);
        bool[] isDropOut = new bool[grid.Exits.Length];
        for (int member = 0; member < isDropOut.Length; member++)
        {
            int time = grid.Exits[member] - 1;
            isDropOut[member] = grid.IsEvent[member] && censored[time] <= atRisk[time] / 2;
        }

        return isDropOut;
    }

    /// <summary>A time, with the number of the outcome's event times up to it.</summary>
    internal readonly record struct Mark(double Time, int Place);

    /// <summary>
    /// The times after a start and up to an end, with the number of drop-out times before their middle.
    /// </summary>
    internal readonly record struct Period(Mark Start, Mark End, int Middle);
}
