namespace PropensityMatching;

/// <summary>
/// Many outcomes in a long table, with a record for each time that someone had one. Each code is an outcome: the time
/// to its first record after time zero, censored at the end of follow-up. It is immutable and safe to share between
/// threads.
/// </summary>
public sealed class OutcomeEvents
{
    private OutcomeEvents(StudyData records, string key, string code, string time, FollowUp followUp)
    {
        Records = Require.NotNull(records);
        Key = Require.Column(key);
        Time = time;
        FollowUp = followUp;
        Code = code;
    }

    internal StudyData Records { get; }

    internal string Key { get; }

    internal string Code { get; }

    /// <summary>The records' column of times or dates.</summary>
    internal string Time { get; }

    /// <summary>
    /// Its time is the end of follow-up. Its status is no column of the data, but stands for each code.
    /// </summary>
    internal FollowUp FollowUp { get; }

    /// <summary>The codes that were asked for; null for all.</summary>
    internal string[]? Codes { get; private set; }

    internal bool LeavesOutEarlierCases { get; private set; }

    /// <summary>Records that give the time since time zero, which is negative for one before it.</summary>
    /// <param name="records">The long table.</param>
    /// <param name="key">The column of both tables that says whose record it is.</param>
    /// <param name="code">The column of <paramref name="records"/> that says which outcome it is.</param>
    /// <param name="time">The column of <paramref name="records"/> that says when.</param>
    /// <param name="end">The column of the study's data with the time at which follow-up ends.</param>
    /// <exception cref="ArgumentException">The table is null, or a name is blank.</exception>
    public static OutcomeEvents Of(StudyData records, string key, string code, string time, string end) =>
        new(records, key, Require.Column(code), Require.Column(time), FollowUp.Of(Require.Column(end), code));

    /// <summary>Records that give a date.</summary>
    /// <param name="records">The long table.</param>
    /// <param name="key">The column of both tables that says whose record it is.</param>
    /// <param name="code">The column of <paramref name="records"/> that says which outcome it is.</param>
    /// <param name="date">The column of <paramref name="records"/> that says when.</param>
    /// <param name="start">The column of the study's data with the date of time zero.</param>
    /// <param name="end">The column of the study's data with the date on which follow-up ends.</param>
    /// <param name="unit">The unit of horizons and rates.</param>
    /// <exception cref="ArgumentException">The table is null, or a name is blank.</exception>
    public static OutcomeEvents Between(
        StudyData records, string key, string code, string date, string start, string end, TimeUnit unit) =>
        new(records, key, Require.Column(code), Require.Column(date), FollowUp.Between(start, end, code, unit));

    /// <summary>Takes only these codes, in this order. One that no record has is listed as not fitted.</summary>
    /// <exception cref="ArgumentException">There is none, or one is blank or repeated.</exception>
    public OutcomeEvents WithCodes(params string[] codes) =>
        With(copy => copy.Codes = ManyOutcomes.RequireDistinct(codes, nameof(codes)));

    /// <summary>
    /// Leaves whoever has a record at or before time zero out of that outcome alone. The others keep their weights and
    /// matches. By default such people stay, and their first later record counts.
    /// </summary>
    public OutcomeEvents WithoutEarlierCases() => With(copy => copy.LeavesOutEarlierCases = true);

    /// <summary>The columns and the options, in words.</summary>
    public override string ToString() =>
        $"the first record of each {Code} after time zero, followed over {FollowUp.TimeText}, "
        + $"{(LeavesOutEarlierCases ? "leaving out" : "keeping")} earlier cases";

    private OutcomeEvents With(Action<OutcomeEvents> change)
    {
        var copy = (OutcomeEvents)MemberwiseClone();
        change(copy);
        return copy;
    }
}
