using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The follow-up of some rows, checked and coded. Nothing writes to its arrays.</summary>
/// <param name="Definition">The columns that it was read from.</param>
/// <param name="Times">Each row's exit time.</param>
/// <param name="Grid">The rows' places among the times of events, competing ones included.</param>
internal sealed record FollowUpData(FollowUp Definition, double[] Times, EventTimes Grid)
{
    /// <summary>Each row's entry time; null without delayed entry.</summary>
    public double[]? EntryTimes { get; init; }

    /// <summary>Whether each row ends in a competing event; null when none is named.</summary>
    public bool[]? IsCompeting { get; init; }

    public TimeTolerance Tolerance { get; init; }

    /// <summary>The status that was taken as the event, as the data spell it.</summary>
    public string EventValue { get; init; } = "1";

    public int RowCount => Times.Length;

    [MethodImpl(Lanes.Inline)]
    public Ending EndingOf(int row)
    {
        int competing = IsCompeting is null ? 0 : Unsafe.As<bool, byte>(ref IsCompeting[row]);
        return (Ending)(Unsafe.As<bool, byte>(ref Grid.IsEvent[row]) + (2 * competing));
    }

    [MethodImpl(Lanes.Inline)]
    public double EntryTimeOf(int row) => EntryTimes is null ? 0 : EntryTimes[row];

    /// <summary>How long each row was followed.</summary>
    public double[] Durations() =>
        EntryTimes is null ? Times : [.. Times.Zip(EntryTimes, (exit, entry) => exit - entry)];

    /// <summary>Whether a time lies in the row's (entry, exit]. Without delayed entry, time 0 does too.</summary>
    public bool IsAtRisk(int row, double time) =>
        !Tolerance.IsAfter(time, Times[row]) && (EntryTimes is null || Tolerance.IsAfter(time, EntryTimes[row]));

    /// <summary>Whether the row has the event at or before a time.</summary>
    public bool HasEventBy(int row, double time) => Grid.IsEvent[row] && !Tolerance.IsAfter(Times[row], time);

    public bool HasEventBefore(int row, double time) => Grid.IsEvent[row] && Tolerance.IsAfter(time, Times[row]);

    /// <summary>The number of event times up to and including a time.</summary>
    public int CountThrough(double time) => Tolerance.CountThrough(Grid.Times, time);

    /// <summary>The number of event times before a time.</summary>
    public int CountBefore(double time) => Tolerance.CountBefore(Grid.Times, time);
}
