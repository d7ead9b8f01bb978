namespace PropensityMatching;

/// <summary>Follows the rows of a sample through the data's filters, the checks and the adjustment.</summary>
internal static class FlowCounter
{
    public static RowFlow Count(AdjustedSample sample)
    {
        SampleRow[] rows = [.. sample.Rows];
        var arms = SourceArms.Of(sample);
        List<FlowStep> steps = sample.Fitted.Cohort is { RepeatedRows: int[] repeated } cohort
            ?
            [
                .. FilterSteps(arms.BeforeRepeating(cohort.Given, repeated)),
                Step("Repeated by their frequencies", Enumerable.Range(0, rows.Length), arms),
            ]
            : FilterSteps(arms);

        IEnumerable<FlowStep> Removals(Func<SampleRow, bool> isRemoved) =>
            from row in rows
            where isRemoved(row)
            group row.Index by row.Status into alike
            orderby alike.Key
            select Step(Describe(alike.Key), alike, arms) with { IsRemoval = true };

        FlowStep Remaining(string description, Func<SampleRow, bool> remains) =>
            Step(description, rows.Where(remains).Select(row => row.Index), arms);

        steps.AddRange(Removals(row => row.IsTreated is null));
        FlowStep[] leftOut = [.. Removals(row => row.IsTreated is not null && row.Weight == 0)];
        if (steps[^1].IsRemoval && leftOut.Length > 0)
        {
            steps.Add(Remaining("Entered the adjustment", row => row.IsTreated is not null));
        }

        steps.AddRange(leftOut);
        steps.Add(Remaining("Analysed", row => row.Weight != 0));
        string[] names = [sample.NameOf(sample.Treated, "Treated"), sample.NameOf(sample.Control, "Control")];
        return new RowFlow(steps, names, rows.Count(row => row.Weight != 0 && row.Status != RowStatus.Used));
    }

    /// <summary>The rows read, then those that each filter removed.</summary>
    private static List<FlowStep> FilterSteps(SourceArms arms)
    {
        if (arms.Data.LastFilter is not { } filter)
        {
            return [Step("In the data", Enumerable.Range(0, arms.Data.RowCount), arms)];
        }

        SourceArms before = arms.Before(filter);
        IEnumerable<int> removed = Enumerable.Range(0, filter.Source.RowCount).Except(filter.Rows);
        string criterion = filter.Name is null ? "a filter" : $"the criterion “{filter.Name}”";
        string reason = filter.Name is null ? $"Excluded by {criterion}" : $"Did not meet {criterion}";
        List<FlowStep> steps = FilterSteps(before);
        steps.Add(Step(reason, removed.Except(filter.RowsWithGaps), before) with { IsRemoval = true });
        if (filter.RowsWithGaps.Length > 0)
        {
            steps.Add(Step($"Lacked a value for {criterion}", filter.RowsWithGaps, before) with { IsRemoval = true });
        }

        return steps;
    }

    private static FlowStep Step(string description, IEnumerable<int> rows, SourceArms arms)
    {
        int[] counted = [.. rows];
        return new FlowStep
        {
            Description = description,
            Count = counted.Length,
            Treated = arms.AreKnown ? counted.Count(row => arms.IsTreated(row) == true) : null,
            Control = arms.AreKnown ? counted.Count(row => arms.IsTreated(row) == false) : null,
        };
    }

    private static string Describe(RowStatus status) => status switch
    {
        RowStatus.Used => "Given no weight",
        RowStatus.NotNeeded => "Not needed as a match",
        RowStatus.MissingValue => "Dropped: a missing value",
        RowStatus.ZeroWeight => "Dropped: a weight of zero",
        RowStatus.Continuation => "Joined to the earlier row that it continues",
        RowStatus.OutsideCaliper => "Unmatched: none within the caliper",
        RowStatus.StratumLacksArm => "Unmatched: its stratum lacks the other arm",
        RowStatus.DonorsExhausted => "Unmatched: the other arm ran out",
        RowStatus.MissingOutcome => "No outcome: others are weighted to stand for them",
        RowStatus.Trimmed => "Trimmed: an extreme score",
        RowStatus.OtherArm => "In another arm",
        _ => status.ToString(),
    };
}
