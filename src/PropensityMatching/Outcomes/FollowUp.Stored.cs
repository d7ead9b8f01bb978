using System.Globalization;

namespace PropensityMatching;

// A follow-up as a value.
public sealed partial class FollowUp : ISetting
{
    /// <summary>Whether the other states the same columns and options.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored) =>
        (Origin is null
            ? stored.Declare(this).Given(nameof(Time), Time)
            : stored.Declare(this).Given("Start", Origin).Given("End", Time).Given(nameof(Unit), Unit.ToString()))
            .Given(nameof(Status), Status)
            .Texts("Event", Events, (old, labels) => old.WithEvent(labels))
            .Texts(nameof(CompetingEvents), CompetingEvents, (old, labels) => old.WithCompetingEvents(labels))
            .Texts(nameof(CensoringReasons), CensoringReasons, (old, labels) => old.WithCensoringReasons(labels))
            .Text(nameof(ClosingDate), ClosingText, (old, date) => old.WithClosingDate(ParseDate(date)))
            .Text(nameof(Entry), Entry, (old, column) => old.WithEntry(column))
            .Text(nameof(Censoring), Censoring?.Text, (old, formula) => old.WithCensoring(formula))
            .Flag("ExactTimes", HasExactTimes, old => old.WithExactTimes());

    internal static FollowUp Create(StoredSetting stored)
    {
        string status = stored.Text(nameof(Status));
        return stored.Has("Start")
            ? Between(stored.Text("Start"), stored.Text("End"), status, stored.Choice<TimeUnit>(nameof(Unit)))
            : Of(stored.Text(nameof(Time)), status);
    }

    private static DateOnly ParseDate(string text) =>
        DateOnly.TryParseExact(text, IsoDate, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : throw new ArgumentException($"{Wording.Quote(text)} is not a date like 2024-02-29.");
}
