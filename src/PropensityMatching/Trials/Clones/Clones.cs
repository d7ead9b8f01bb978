using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>One person under one strategy, from one time zero.</summary>
/// <param name="Start">The row of time zero.</param>
/// <param name="Length">The periods for which the person follows the strategy, up to the horizon.</param>
/// <param name="Departs">Whether the person's next row departs from the strategy.</param>
/// <param name="FreeFrom">The first period in which the strategy allows either treatment.</param>
/// <param name="FreeTo">The period after the last such.</param>
internal readonly record struct Clone(int Start, int Length, bool Departs, int FreeFrom, int FreeTo)
{
    public int LastRow => Start + Length - 1;

    [MethodImpl(Lanes.Inline)]
    public bool IsFree(int period) => (uint)(period - FreeFrom) < (uint)(FreeTo - FreeFrom);
}

/// <summary>
/// Finds a person's clones from the marks of the rows. They are found again for each pass, since their periods number
/// rows × horizon and cannot be kept.
/// </summary>
internal sealed class Clones(PersonPeriods rows, TrialAdjustment emulation)
{
    private readonly Strategy[] _strategies = [emulation.Trial.Control, emulation.Trial.Treated];

    public PersonPeriods Rows => rows;

    public TrialAdjustment Emulation => emulation;

    /// <summary>The horizon, or the most periods that anyone has if that is less.</summary>
    public int Periods { get; } = Math.Min(emulation.Horizon, rows.LongestStay);

    /// <summary>A person's clones in one arm, those that depart at once included, written to a buffer.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<Clone> Of(int person, int arm, Clone[] buffer)
    {
        (int first, int end) = rows.RowsOfPerson(person);
        Marks[] marks = rows.RowMarks;
        Marks condition = arm == Cohort.Treated ? Marks.TreatedCondition : Marks.ControlCondition;
        int count = 0;
        for (int start = first; start < end; start++)
        {
            if ((marks[start] & Marks.TimeZero) != 0)
            {
                ReadOnlySpan<Marks> ahead = marks.AsSpan(start, Math.Min(Periods, end - start));
                (int length, int freeFrom, int freeTo) = Follow(_strategies[arm], ahead, condition);
                buffer[count++] = new Clone(start, length, length < ahead.Length, freeFrom, freeTo);
            }
        }

        return buffer.AsSpan(0, count);
    }

    [MethodImpl(Lanes.Inline)]
    private static (int Length, int FreeFrom, int FreeTo) Follow(
        Strategy rule, ReadOnlySpan<Marks> ahead, Marks condition)
    {
        switch (rule.Kind)
        {
            case StrategyKind.Always:
                return (EndOfRun(ahead, 0, Marks.Treated, Marks.Treated), 0, 0);

            case StrategyKind.Never:
                return (EndOfRun(ahead, 0, Marks.Treated, Marks.None), 0, 0);

            case StrategyKind.Start or StrategyKind.DoNotStart:
                bool follows = (ahead[0] & Marks.Treated) != 0 == (rule.Kind == StrategyKind.Start);
                return (follows ? ahead.Length : 0, 1, ahead.Length);

            case StrategyKind.StartWithin:
                // The period in which the person starts is free too, unless it is the last of grace.
                int waited = EndOfRun(ahead, 0, Marks.Treated, Marks.None);
                int free = Math.Min(Math.Min(waited + 1, rule.Periods - 1), ahead.Length);
                return (EndOfRun(ahead, free, Marks.Treated, Marks.Treated), 0, free);

            default:
                int before = EndOfRun(ahead, 0, Marks.Treated | condition, Marks.None);
                bool isDue = before < ahead.Length && (ahead[before] & condition) != 0;
                return (isDue ? EndOfRun(ahead, before, Marks.Treated, Marks.Treated) : before, 0, 0);
        }
    }

    // The first period from a given one in which the marks that are looked at are not as wanted.
    [MethodImpl(Lanes.Inline)]
    private static int EndOfRun(ReadOnlySpan<Marks> ahead, int period, Marks looked, Marks wanted)
    {
        while (period < ahead.Length && (ahead[period] & looked) == wanted)
        {
            period++;
        }

        return period;
    }
}
