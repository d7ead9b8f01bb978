namespace PropensityMatching;

/// <summary>
/// The times at which a group's rows drop out, and the periods within which their censoring weights are held constant.
/// With fewer than <see cref="MostPeriods"/> such times each starts a period, and the weights are exact. Otherwise the
/// periods hold equally many, and each takes the weights at its middle, so that the cost is linear in the rows.
/// </summary>
internal sealed class DropOutTimes
{
    public const int MostPeriods = 100;

    private readonly FollowUpData _followUp;
    private readonly int[] _periodAfter;

    public DropOutTimes(FollowUpData followUp, int[] rows)
    {
        _followUp = followUp;
        Grid = GridOf(followUp, rows);
        int count = Math.Min(MostPeriods, Grid.Count + 1);
        _periodAfter = new int[Grid.Count + 1];
        Periods = new Period[count];
        for (int period = 0; period < count; period++)
        {
            int first = (int)((long)period * _periodAfter.Length / count);
            int next = (int)((period + 1L) * _periodAfter.Length / count);
            Array.Fill(_periodAfter, period, first, next - first);
            Mark end = period == count - 1 ? new(double.MaxValue, followUp.Grid.Count) : MarkAt(Grid.Times[next - 1]);
            Periods[period] = new Period(period == 0 ? default : Periods[period - 1].End, end, (first + next - 1) / 2);
        }
    }

    /// <summary>The follow-up of all rows, with the group's drop-outs as the events.</summary>
    public EventTimes Grid { get; }

    public Period[] Periods { get; }

    public int FirstPeriodOf(int row) => _periodAfter[Grid.EntryOf(row)];

    /// <summary>The period of the row's exit. A row's own censoring comes too late to change its weight.</summary>
    public int LastPeriodOf(int row) =>
        _periodAfter[Grid.Exits[row] - (_followUp.EndingOf(row) == Ending.Censored ? 1 : 0)];

    public Mark EntryOf(int row) => new(_followUp.EntryTimeOf(row), _followUp.Grid.EntryOf(row));

    public Mark ExitOf(int row) => new(_followUp.Times[row], _followUp.Grid.Exits[row]);

    private static EventTimes GridOf(FollowUpData followUp, int[] rows)
    {
        double[] members = new double[followUp.RowCount];
        bool[] isDropOut = new bool[followUp.RowCount];
        foreach (int row in rows)
        {
            members[row] = 1;
            isDropOut[row] = followUp.EndingOf(row) == Ending.Censored;
        }

        var grid = EventTimes.Of(followUp.Times, isDropOut, followUp.Tolerance);

        // Events come before the censoring that ties with them, so a row cannot drop out at the time that it fails.
        foreach (int row in rows.Where(row => !isDropOut[row] && grid.Exits[row] > 0))
        {
            bool ties = !followUp.Tolerance.IsAfter(followUp.Times[row], grid.Times[grid.Exits[row] - 1]);
            grid.Exits[row] -= ties ? 1 : 0;
        }

        grid = followUp.EntryTimes is double[] entries ? grid.EnteringAt(entries, followUp.Tolerance) : grid;

        // A time that ends most of the remaining follow-up is a closing date, which says nothing of the covariates.
        double[] atRisk = new double[grid.Count];
        double[] censored = new double[grid.Count];
        grid.Tally(members, atRisk, censored);
        foreach (int row in rows.Where(row => isDropOut[row]))
        {
            int time = grid.Exits[row] - 1;
            isDropOut[row] = censored[time] <= atRisk[time] / 2;
        }

        return grid;
    }

    private Mark MarkAt(double time) => new(time, _followUp.CountThrough(time));

    /// <summary>A time, with the number of the outcome's event times up to it.</summary>
    internal readonly record struct Mark(double Time, int Place);

    /// <summary>
    /// The times after a start and up to an end, with the number of drop-out times before their middle.
    /// </summary>
    internal readonly record struct Period(Mark Start, Mark End, int Middle);
}
