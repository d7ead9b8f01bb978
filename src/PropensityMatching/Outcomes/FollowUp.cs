using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// Says where the data hold each row's follow-up and how it ended. One description serves every survival method. It is
/// immutable and holds no data, and a second call of an option replaces the first.
/// </summary>
public sealed partial class FollowUp
{
    private const string IsoDate = "yyyy-MM-dd";

    private FollowUp(string time, string status)
    {
        Time = time;
        Status = status;
    }

    /// <summary>The column of exit times, or of exit dates.</summary>
    internal string Time { get; }

    internal string Status { get; }

    /// <summary>The column of dates at which time is zero; null when <see cref="Time"/> holds times.</summary>
    internal string? Origin { get; private init; }

    internal TimeUnit Unit { get; private init; }

    internal string? Entry { get; private set; }

    /// <summary>The values of the status that are the event; none when the status is 0 and 1.</summary>
    internal string[] Events { get; private set; } = [];

    internal string[] EventValues => Events is [] ? ["1"] : Events;

    internal string[] CompetingEvents { get; private set; } = [];

    /// <summary>The values of the status that are censoring; none when only one is.</summary>
    internal string[] CensoringReasons { get; private set; } = [];

    internal DateOnly? ClosingDate { get; private set; }

    internal string? ClosingText => ClosingDate?.ToString(IsoDate, CultureInfo.InvariantCulture);

    internal Formula? Censoring { get; private set; }

    internal bool HasExactTimes { get; private set; }

    internal bool HasCompetingEvents => CompetingEvents.Length > 0;

    /// <summary>The columns that are the outcome itself.</summary>
    internal string[] Responses => [Time, Status];

    /// <summary>
    /// The columns that every row needs, apart from the covariates of censoring. A closing date fills in the time.
    /// </summary>
    internal string[] Columns =>
        [.. new[] { ClosingDate is null ? Time : null, Status, Origin, Entry }.OfType<string>().Distinct()];

    /// <summary>The time in words: its column, or its dates and unit.</summary>
    internal string TimeText =>
        Origin is null ? Time : $"{Unit.ToString().ToLowerInvariant()} from {Origin} to {Time}";

    /// <summary>The event in words: its column, with its values if they were stated.</summary>
    internal string EventText => Events.Length == 0 ? Status : $"{Status} = {string.Join(" or ", Events)}";

    /// <summary>The options in words, each after a comma.</summary>
    internal string OptionsText =>
        (HasCompetingEvents ? $", competing with {Status} = {string.Join(" or ", CompetingEvents)}" : "")
        + (CensoringReasons is [] ? "" : $", censored by {Status} = {string.Join(" or ", CensoringReasons)}")
        + (ClosingDate is null ? "" : $", closed on {ClosingText}")
        + (Entry is null ? "" : $", entering at {Entry}")
        + (Censoring is null ? "" : $", weighted for censoring on {Censoring.Text}")
        + (HasExactTimes ? ", exact times" : "");

    /// <summary>Follow-up from a column of times and a column that says how each row ended.</summary>
    /// <param name="time">The time of the event or of censoring, zero or more.</param>
    /// <param name="status">
    /// 1 or true for an event and 0 or false for censoring, unless WithEvent says otherwise.
    /// </param>
    /// <exception cref="ArgumentException">A name is empty, or both are the same.</exception>
    public static FollowUp Of(string time, string status) =>
        new FollowUp(Require.Column(time), Require.Column(status)).Checked();

    /// <summary>Follow-up from two columns of dates. Horizons, curves and rates are then in the given unit.</summary>
    /// <param name="start">The date at which time is zero, such as that of diagnosis.</param>
    /// <param name="end">The date of the event or of censoring.</param>
    /// <param name="status">As in <see cref="Of"/>.</param>
    /// <param name="unit">The unit of time.</param>
    /// <exception cref="ArgumentException">A name is empty, or two are the same.</exception>
    public static FollowUp Between(string start, string end, string status, TimeUnit unit) =>
        new FollowUp(Require.Column(end), Require.Column(status))
        {
            Origin = Require.Column(start),
            Unit = Require.Defined(unit),
        }.Checked();

    /// <summary>
    /// States which status is the event: 2 under 1/2 coding, or 0 in a column that flags censoring. Several values make
    /// a composite event. Besides these and any competing events the status may hold one value, which is censoring.
    /// </summary>
    /// <exception cref="ArgumentException">There is no value, or one is also a competing event.</exception>
    public FollowUp WithEvent(params double[] values) => WithEvent(Spell(values));

    /// <summary>
    /// States which label is the event, ignoring case. Several labels make a composite event. Besides these and any
    /// competing events the status may hold one value, which is censoring.
    /// </summary>
    /// <exception cref="ArgumentException">There is no label, or one is also a competing event.</exception>
    public FollowUp WithEvent(params string[] labels) => With(copy => copy.Events = Trim(labels));

    /// <summary>
    /// States the values of the status after which the event can no longer happen, such as death from another cause.
    /// Risks are then Aalen–Johansen incidences, hazard ratios cause-specific, and restricted means times lost.
    /// </summary>
    /// <exception cref="ArgumentException">There is no value, or one is also the event.</exception>
    public FollowUp WithCompetingEvents(params double[] values) => WithCompetingEvents(Spell(values));

    /// <inheritdoc cref="WithCompetingEvents(double[])"/>
    public FollowUp WithCompetingEvents(params string[] labels) => With(copy => copy.CompetingEvents = Trim(labels));

    /// <summary>
    /// States the values of the status that are censoring, where there are several, such as "lost" and "moved". Every
    /// value must then be one of these, the event or a competing event.
    /// </summary>
    /// <exception cref="ArgumentException">There is no value, or one is also an event.</exception>
    public FollowUp WithCensoringReasons(params double[] values) => WithCensoringReasons(Spell(values));

    /// <inheritdoc cref="WithCensoringReasons(double[])"/>
    public FollowUp WithCensoringReasons(params string[] labels) => With(copy => copy.CensoringReasons = Trim(labels));

    /// <summary>
    /// States the last day of follow-up. A censored row without an end date is followed until then, and any row that
    /// ends later is censored then, whatever its status.
    /// </summary>
    /// <exception cref="InvalidOperationException">The follow-up is not from <see cref="Between"/>.</exception>
    public FollowUp WithClosingDate(DateOnly date) => Origin is null
        ? throw new InvalidOperationException("A closing date needs follow-up between dates. Use FollowUp.Between.")
        : With(copy => copy.ClosingDate = date);

    /// <summary>Delays entry: a row is at risk after its entry, up to and including its exit.</summary>
    /// <param name="entry">The column of entry times, or of entry dates after <see cref="Between"/>.</param>
    /// <exception cref="ArgumentException">The name is empty, or is that of the time or the status.</exception>
    public FollowUp WithEntry(string entry) => With(copy => copy.Entry = Require.Column(entry));

    /// <summary>
    /// Allows for drop-out that depends on covariates. A Cox model for censoring is fitted in each arm, rows count by
    /// the inverse of their chance of being still followed, and the variance allows for that model.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public FollowUp WithCensoring(string formula) => With(copy => copy.Censoring = Formula.Parse(formula));

    /// <summary>Ties only times that are equal. By default, times within a billionth of each other tie.</summary>
    public FollowUp WithExactTimes() => With(copy => copy.HasExactTimes = true);

    /// <summary>The columns and options.</summary>
    public override string ToString() => $"{EventText} over {TimeText}{OptionsText}";

    /// <summary>The time as the label of an axis.</summary>
    internal string TimeLabel(ColumnLabels labels)
    {
        string label = labels.Of(Time);
        return Origin is not null ? $"{Unit} from {labels.Of(Origin)}"
            : labels.UnitOf(Time) is string unit ? $"{label} ({unit})"
            : label != Time ? label
            : Time.Equals("time", StringComparison.OrdinalIgnoreCase) ? "Time"
            : $"Time ({Time})";
    }

    internal FollowUp WithoutCensoringWeights() => With(copy => copy.Censoring = null);

    /// <summary>Whether the other takes as its event what this one takes as censoring.</summary>
    internal bool Contradicts(FollowUp other) =>
        string.Equals(Status, other.Status, StringComparison.OrdinalIgnoreCase)
        && !EventValues.Concat(CompetingEvents).Select(Meaning).Intersect(other.EventValues.Select(Meaning)).Any();

    // One spelling for all the ways in which a status can be named, such as "true", "1" and "1.0".
    private static string Meaning(string value) =>
        bool.TryParse(value, out bool flag) ? Phrases.Exact(flag ? 1 : 0)
        : double.TryParse(value, CultureInfo.InvariantCulture, out double number) ? Phrases.Exact(number)
        : value.ToUpperInvariant();

    private static string[] Spell(double[] values) =>
    [
        .. Require.Some(values)
            .Select(value => Require.That(double.IsFinite(value), value, "a finite number", nameof(values)))
            .Select(Phrases.Exact),
    ];

    private static string[] Trim(string[] labels) => [.. Require.Columns(labels).Select(label => label.Trim())];

    private FollowUp With(Action<FollowUp> change)
    {
        var copy = (FollowUp)MemberwiseClone();
        change(copy);
        return copy.Checked();
    }

    private FollowUp Checked()
    {
        if (Events.Intersect(CompetingEvents, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is string both)
        {
            throw new ArgumentException($"{Wording.Quote(both)} cannot be both the event and a competing event.");
        }

        if (Events.Concat(CompetingEvents).Intersect(CensoringReasons, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault() is string reason)
        {
            throw new ArgumentException($"{Wording.Quote(reason)} cannot be both an event and a reason for censoring.");
        }

        string?[] others = [Origin, Entry];
        if (others.Contains(Time) || others.Contains(Status) || Time == Status)
        {
            throw new ArgumentException("The time, the status and the entry must be different columns.");
        }

        return this;
    }
}
