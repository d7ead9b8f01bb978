namespace PropensityMatching;

/// <summary>
/// How follow-up ended in each arm. The crude counts are of all rows analysed, matched or not, without any weights. The
/// weighted counts are under the adjusted weights.
/// </summary>
[TypeFormatterSource]
public sealed record SurvivalCounts
{
    /// <summary>The column of times, or the unit and the dates from which they were counted.</summary>
    public string Time { get; init; } = "";

    /// <summary>What a plot calls the axis of time, with the labels and the unit of the data.</summary>
    public string TimeLabel { get; init; } = "";

    /// <summary>The status column.</summary>
    public string Status { get; init; } = "";

    /// <summary>The status that was taken as the event.</summary>
    public string EventValue { get; init; } = "";

    /// <summary>The crude counts of the treated.</summary>
    public FollowUpCounts Treated { get; init; } = new();

    /// <summary>The crude counts of the controls.</summary>
    public FollowUpCounts Control { get; init; } = new();

    /// <summary>The weighted counts of the treated.</summary>
    public FollowUpCounts WeightedTreated { get; init; } = new();

    /// <summary>The weighted counts of the controls.</summary>
    public FollowUpCounts WeightedControl { get; init; } = new();

    /// <summary>The treated that were matched or kept, each counted once; null if all were.</summary>
    public FollowUpCounts? UsedTreated { get; init; }

    /// <summary>The same for the controls.</summary>
    public FollowUpCounts? UsedControl { get; init; }

    /// <summary>The censoring weights of the treated; null without <see cref="FollowUp.WithCensoring"/>.</summary>
    public CensoringWeightSummary? TreatedCensoringWeights { get; init; }

    /// <summary>The censoring weights of the controls; null without <see cref="FollowUp.WithCensoring"/>.</summary>
    public CensoringWeightSummary? ControlCensoringWeights { get; init; }

    /// <summary>The lines that a result prints about its events.</summary>
    internal IEnumerable<(string Label, string Text)> Facts
    {
        get
        {
            yield return EventFact([this]);
            if (TreatedCensoringWeights is not null)
            {
                string weights = $"treated {TreatedCensoringWeights}; control {ControlCensoringWeights}";
                yield return ("Censoring weights", weights);
            }
        }
    }

    /// <summary>The event and the counts, as aligned text.</summary>
    public override string ToString() =>
        string.Join('\n', [.. Facts.Select(fact => $"{fact.Label}: {fact.Text}"), Tabulate().ToText()]);

    /// <summary>The line that names the event, and counts it over one sample or several subgroups.</summary>
    internal static (string Label, string Text) EventFact(SurvivalCounts[] parts)
    {
        long events = (long)parts.Sum(part => part.Treated.Events + part.Control.Events);
        return ("Event", $"{parts[0].Status} = {parts[0].EventValue}, in {Phrases.Count(events, "row", "rows")}");
    }

    /// <summary>Counts the rows of each arm's table, which has been filled with the adjusted weights.</summary>
    internal static SurvivalCounts Of(RiskTable[] tables, SampleWeights sample)
    {
        double[] adjusted = sample.Weights;
        FollowUpData followUp = tables[0].FollowUp;
        FollowUpData reversed = FollowUpCounts.Reverse(followUp);
        double[] ones = Vectors.Filled(followUp.RowCount, 1);
        FollowUpCounts CountsOf(int arm, double[] weights) =>
            FollowUpCounts.Of(followUp, reversed, tables[arm].Rows, weights);
        FollowUpCounts? UsedOf(int arm) => Array.Exists(tables[arm].Rows, row => adjusted[row] == 0)
            ? CountsOf(arm, Array.ConvertAll(adjusted, weight => weight > 0 ? 1.0 : 0))
            : null;
        CensoringWeightSummary? WeightsOf(int arm) =>
            tables[arm] is CensoringWeightedTable table ? CensoringWeightSummary.Of(table, adjusted) : null;

        return new SurvivalCounts
        {
            Time = followUp.Definition.TimeText,
            TimeLabel = followUp.Definition.TimeLabel(sample.Cohort.Source.Labels),
            Status = followUp.Definition.Status,
            EventValue = followUp.EventValue,
            Treated = CountsOf(Cohort.Treated, ones),
            Control = CountsOf(Cohort.Control, ones),
            WeightedTreated = CountsOf(Cohort.Treated, adjusted),
            WeightedControl = CountsOf(Cohort.Control, adjusted),
            UsedTreated = UsedOf(Cohort.Treated),
            UsedControl = UsedOf(Cohort.Control),
            TreatedCensoringWeights = WeightsOf(Cohort.Treated),
            ControlCensoringWeights = WeightsOf(Cohort.Control),
        };
    }

    internal TextTable Tabulate() =>
        Treated == WeightedTreated && Control == WeightedControl
            ? FollowUpCounts.Tabulate(("Treated", Treated), ("Control", Control))
            : FollowUpCounts.Tabulate(
                ("Treated", Treated),
                ("Control", Control),
                ("Treated, weighted", WeightedTreated),
                ("Control, weighted", WeightedControl));
}
