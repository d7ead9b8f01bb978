namespace PropensityMatching;

/// <summary>
/// How follow-up ended in each arm. The crude counts are of all rows analysed, matched or not, without any weights. The
/// weighted counts are under the adjusted weights.
/// </summary>
[TypeFormatterSource]
public sealed record SurvivalCounts
{
    internal SurvivalCounts(ArmCurves curves)
    {
        FollowUpData followUp = curves.FollowUp;
        FollowUpData reversed = FollowUpCounts.Reverse(followUp);
        double[] ones = Vectors.Filled(followUp.RowCount, 1);
        double[] adjusted = curves.Sample.Weights;
        FollowUpCounts CountsOf(int arm, double[] weights) =>
            FollowUpCounts.Of(followUp, reversed, curves.Tables[arm].Rows, weights);
        CensoringWeightSummary? WeightsOf(int arm) =>
            curves.Tables[arm] is CensoringWeightedTable table ? CensoringWeightSummary.Of(table, adjusted) : null;

        Time = followUp.Definition.TimeText;
        TimeLabel = followUp.Definition.TimeLabel(curves.Sample.Cohort.Source.Labels);
        Status = followUp.Definition.Status;
        EventValue = followUp.EventValue;
        Treated = CountsOf(Cohort.Treated, ones);
        Control = CountsOf(Cohort.Control, ones);
        WeightedTreated = CountsOf(Cohort.Treated, adjusted);
        WeightedControl = CountsOf(Cohort.Control, adjusted);
        TreatedCensoringWeights = WeightsOf(Cohort.Treated);
        ControlCensoringWeights = WeightsOf(Cohort.Control);
    }

    /// <summary>The column of times, or the unit and the dates from which they were counted.</summary>
    public string Time { get; }

    /// <summary>What a plot calls the axis of time, with the labels and the unit of the data.</summary>
    public string TimeLabel { get; }

    /// <summary>The status column.</summary>
    public string Status { get; }

    /// <summary>The status that was taken as the event.</summary>
    public string EventValue { get; }

    /// <summary>The crude counts of the treated.</summary>
    public FollowUpCounts Treated { get; }

    /// <summary>The crude counts of the controls.</summary>
    public FollowUpCounts Control { get; }

    /// <summary>The weighted counts of the treated.</summary>
    public FollowUpCounts WeightedTreated { get; }

    /// <summary>The weighted counts of the controls.</summary>
    public FollowUpCounts WeightedControl { get; }

    /// <summary>The censoring weights of the treated; null without <see cref="FollowUp.WithCensoring"/>.</summary>
    public CensoringWeightSummary? TreatedCensoringWeights { get; }

    /// <summary>The censoring weights of the controls; null without <see cref="FollowUp.WithCensoring"/>.</summary>
    public CensoringWeightSummary? ControlCensoringWeights { get; }

    /// <summary>The lines that a result prints about its events.</summary>
    internal IEnumerable<(string Label, string Text)> Facts
    {
        get
        {
            long events = (long)(Treated.Events + Control.Events);
            yield return ("Event", $"{Status} = {EventValue}, in {Phrases.Count(events, "row", "rows")}");
            if (TreatedCensoringWeights is not null)
            {
                yield return ("Censoring weights", $"treated {TreatedCensoringWeights}; control {ControlCensoringWeights}");
            }
        }
    }

    /// <summary>The event and the counts, as aligned text.</summary>
    public override string ToString() =>
        string.Join('\n', [.. Facts.Select(fact => $"{fact.Label}: {fact.Text}"), Tabulate().ToText()]);

    internal TextTable Tabulate() =>
        Treated == WeightedTreated && Control == WeightedControl
            ? FollowUpCounts.Tabulate(("Treated", Treated), ("Control", Control))
            : FollowUpCounts.Tabulate(
                ("Treated", Treated),
                ("Control", Control),
                ("Treated, weighted", WeightedTreated),
                ("Control, weighted", WeightedControl));
}
