using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The curve of all rows, or of one of its <see cref="Groups"/>. It is immutable and equal by value.</summary>
[TypeFormatterSource]
public sealed record KaplanMeierResult
{
    private const int MostGroups = 100;

    private readonly Deferred<GroupCurve> _curve;

    internal KaplanMeierResult(PartSettings settings, PartRows data, string model)
        : this(settings, data, FollowUpCounts.Reverse(data.FollowUp), model, level: null, data.Indexes)
    {
    }

    private KaplanMeierResult(
        PartSettings settings, PartRows data, FollowUpData reversed, string model, string? level, int[] rows)
    {
        var curve = new GroupCurve(settings, data, rows);
        _curve = new(() => curve);
        Model = model;
        Level = level;
        ColumnLabels labels = data.Data.Labels;
        Label = level is null ? "All" : $"{labels.Of(settings.Groups!)}: {labels.Of(settings.Groups!, level)}";
        TimeLabel = settings.FollowUp.TimeLabel(labels);
        EventValue = data.FollowUp.EventValue;
        ConfidenceLevel = settings.ConfidenceLevel;
        Counts = FollowUpCounts.Of(data.FollowUp, reversed, rows, Vectors.Filled(data.Count, 1));
        WeightedCounts = FollowUpCounts.Of(data.FollowUp, reversed, rows, data.Weights);
        Median = curve.Quantile(0.5);
        Points = curve.Curve.Points;

        CategoricalColumn? groups = level is null ? data.Groups : null;
        if (groups?.Levels.Length > MostGroups)
        {
            throw new StudyDataException(
                $"Column '{groups.Name}' has {Phrases.Count(groups.Levels.Length)} levels, and at most {MostGroups} "
                    + "can have curves. Merge them into fewer groups.",
                groups.Name);
        }

        Groups = ValueList.Of(groups?.Levels.Select((name, code) => new KaplanMeierResult(
            settings, data, reversed, model, name, Array.FindAll(rows, row => groups.Codes[row] == code))));
        RiskTable[] tables = [.. Groups.Select(group => group._curve.Value.Fit.Table)];
        LogRank =
            tables.Length > 1 ? LogRankTest.Of(curve.Fit.Table, tables, data, settings.Weights is not null) : null;

        List<StudyWarning> warnings = level is null ? [.. data.Warnings] : [];
        string subject = level is null ? "The data" : $"The group {Wording.Quote(level)}";
        EntryChecks.WarnOfThinRiskSets(data.FollowUp, rows, data.Weights, subject, warnings);
        Warnings = ValueList.Of(warnings.Concat(Groups.SelectMany(group => group.Warnings)));
    }

    /// <summary>The estimator in words.</summary>
    public string Model { get; }

    /// <summary>The group's level; null for all rows together.</summary>
    public string? Level { get; }

    /// <summary>What a plot calls these rows: "All", or the labels of the column of groups and of the level.</summary>
    public string Label { get; }

    /// <inheritdoc cref="SurvivalCounts.TimeLabel"/>
    public string TimeLabel { get; }

    /// <summary>The status that was taken as the event.</summary>
    public string EventValue { get; }

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel { get; }

    /// <summary>Events, censored rows, person-time and median follow-up, without weights.</summary>
    public FollowUpCounts Counts { get; }

    /// <summary>The same under the weights.</summary>
    public FollowUpCounts WeightedCounts { get; }

    /// <summary>
    /// The curve, its band and its numbers at risk. The errors are Greenwood's, or robust with weights or competing
    /// events.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurve Curve => _curve.Value.Curve;

    /// <summary>The median time to the event. See <see cref="Quantile"/>.</summary>
    public Effect Median { get; }

    /// <summary>The result for each level of <see cref="KaplanMeier.WithGroups"/>; none without it.</summary>
    public IReadOnlyList<KaplanMeierResult> Groups { get; }

    /// <summary>The test that the groups have one hazard; null without two groups.</summary>
    public ChiSquareTest? LogRank { get; }

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    // Held here so that results with different curves are not equal.
    internal IReadOnlyList<SurvivalPoint> Points { get; }

    /// <summary>
    /// The time by which a share of the rows has had the event; NaN if the risk does not reach it. The limits are the
    /// times at which those of the curve reach it, and the upper is +∞ if that is beyond follow-up.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The probability is not above 0 and below 1.</exception>
    public Effect Quantile(double probability) => _curve.Value.Quantile(Require.Probability(probability));

    /// <summary>
    /// The mean survival time up to a horizon; with competing events, the mean time lost to the event.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The horizon is not above 0, or is past follow-up.</exception>
    public Effect RestrictedMean(double tau) => _curve.Value.RestrictedMean(Require.Positive(tau));

    /// <summary>The counts, the medians, the test and the warnings, as aligned text.</summary>
    public override string ToString()
    {
        KaplanMeierResult[] lines = [this, .. Groups];
        string percent = Phrases.Percent(ConfidenceLevel);
        var medians = new TextTable("", "Median", $"{percent} lower", $"{percent} upper");
        static string Time(double time) => double.IsFinite(time) ? Phrases.Number(time) : "not reached";
        foreach (KaplanMeierResult line in lines)
        {
            medians.Add(
                line.Level ?? "All", Time(line.Median.Estimate), Time(line.Median.Lower), Time(line.Median.Upper));
        }

        string?[] parts =
        [
            $"{Model}\nEvent: status {EventValue}",
            FollowUpCounts.Tabulate([.. lines.Select(line => (line.Level ?? "All", line.Counts))]).ToText(),
            medians.ToText(),
            LogRank?.ToString(),
            .. Warnings.Select(warning => $"Warning {warning}"),
        ];
        return string.Join("\n\n", parts.OfType<string>());
    }
}
