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
        : this(settings, data, model, level: null, new CurveRows(data.FollowUp, data.Weights, data.Clusters))
    {
        List<StudyWarning> warnings = [.. data.Warnings];
        EntryChecks.WarnOfThinRiskSets(data.FollowUp, data.Indexes, data.Weights, "The data", warnings);
        int[][] members = MembersOf(data.Groups);
        var all = new CurveRows(data.FollowUp, data.Weights, data.Clusters);
        var groups = new KaplanMeierResult[members.Length];
        data.Execution.ForRows(data.Count).For(groups.Length, (group, _) =>
        {
            string level = data.Groups!.Levels[group];
            List<StudyWarning> own = [];
            EntryChecks.WarnOfThinRiskSets(data.FollowUp, members[group], data.Weights, NameOf(level), own);
            groups[group] =
                new(settings, data, model, level, all.Take(members[group])) { Warnings = ValueList.Of(own) };
        });

        bool isRobust = settings.Weights is not null || data.Clusters is not null;
        Groups = ValueList.Of(groups);
        LogRank = groups.Length > 1 ? LogRankTest.Of(_curve.Value.Fit.Table, members, data, isRobust) : null;
        if (groups.Length == 2)
        {
            RiskTable[] tables = Array.ConvertAll(members, rows => new RiskTable(data.FollowUp, rows));
            Array.ForEach(tables, table => table.Fill(data.Weights));
            ImmortalTime.Warn(tables, group => NameOf(groups[group].Level!), warnings);
        }

        Warnings = ValueList.Of(warnings.Concat(Groups.SelectMany(group => group.Warnings)));
    }

    private KaplanMeierResult(PartSettings settings, PartRows data, string model, string? level, CurveRows rows)
    {
        var curve = new GroupCurve(settings, rows);
        _curve = new(() => curve);
        Model = model;
        Level = level;
        By = settings.Groups;
        ColumnLabels labels = data.Data.Labels;
        Label = level is null ? "All" : $"{labels.Of(settings.Groups!)}: {labels.Of(settings.Groups!, level)}";
        TimeLabel = settings.FollowUp.TimeLabel(labels);
        EventValue = data.FollowUp.EventValue;
        ConfidenceLevel = settings.ConfidenceLevel;
        FollowUpData reversed = FollowUpCounts.Reverse(rows.FollowUp);
        int[] indexes = rows.Indexes;
        Counts = FollowUpCounts.Of(rows.FollowUp, reversed, indexes, Vectors.Filled(indexes.Length, 1));
        WeightedCounts =
            settings.Weights is null ? Counts : FollowUpCounts.Of(rows.FollowUp, reversed, indexes, rows.Weights);
        Median = curve.Quantile(0.5);
        Points = curve.Curve.Points;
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
    /// The curve, its band and its numbers at risk. The errors are Greenwood's, or robust with weights, clusters or
    /// competing events.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurve Curve => _curve.Value.Curve;

    /// <summary>The median time to the event. See <see cref="Quantile"/>.</summary>
    public Effect Median { get; }

    /// <summary>The result for each level of <see cref="KaplanMeier.WithGroups"/>; none without it.</summary>
    public IReadOnlyList<KaplanMeierResult> Groups { get; } = ValueList.Of<KaplanMeierResult>([]);

    /// <summary>The test that the groups have one hazard; null without two groups.</summary>
    public ChiSquareTest? LogRank { get; }

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; private init; } = [];

    /// <summary>
    /// The medians, of all rows and then of each group, in the type that holds any result's values. Its estimand means
    /// nothing here.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary =>
        PartSummary.Of(
            Model, _curve.Value.UsesGreenwood ? "Greenwood" : "robust", ConfidenceLevel, Medians, Warnings) with
        {
            By = Groups.Count > 0 ? By : null,
            Levels = [.. Groups.Select(group => group.Level!)],
            LogRankPValue = LogRank?.PValue,
        };

    internal string? By { get; }

    private Effect[] Medians => [Median, .. Groups.Select(group => group.AsOfGroup(group.Median))];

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
        string?[] parts =
        [
            $"{Model}\nEvent: status {EventValue}",
            FollowUpCounts.Tabulate([.. lines.Select(line => (line.Level ?? "All", line.Counts))]).ToText(),
            TabulateMedians(lines.Select(line => (line.Level, line.Median)), ConfidenceLevel),
            LogRank?.ToString(),
            .. Warnings.Select(warning => $"Warning {warning}"),
        ];
        return string.Join("\n\n", parts.OfType<string>());
    }

    internal static string TabulateMedians(IEnumerable<(string? Level, Effect Median)> lines, double confidence)
    {
        string percent = Phrases.Percent(confidence);
        var table = new TextTable("", "Median", $"{percent} lower", $"{percent} upper");
        static string Time(double time) => double.IsFinite(time) ? Phrases.Number(time) : "not reached";
        foreach ((string? level, Effect median) in lines)
        {
            table.Add(level ?? "All", Time(median.Estimate), Time(median.Lower), Time(median.Upper));
        }

        return table.ToText();
    }

    /// <summary>An estimate of this group, named so that it can stand beside those of the others.</summary>
    internal Effect AsOfGroup(Effect effect) =>
        effect with { Name = $"{effect.Name}, {Label}", Key = $"Median, {Level}" };

    private static string NameOf(string level) => $"The group {Wording.Quote(level)}";

    private static int[][] MembersOf(CategoricalColumn? groups)
    {
        if (groups?.Levels.Length > MostGroups)
        {
            throw new StudyDataException(
                $"Column '{groups.Name}' has {Phrases.Count(groups.Levels.Length)} levels, and at most {MostGroups} "
                    + "can have curves. Merge them into fewer groups.",
                groups.Name);
        }

        int[][] members = Array.ConvertAll(groups?.CountLevels() ?? [], count => new int[count]);
        int[] filled = new int[members.Length];
        for (int row = 0; row < groups?.Length; row++)
        {
            int group = groups.Codes[row];
            members[group][filled[group]++] = row;
        }

        return members;
    }
}
