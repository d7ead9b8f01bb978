using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>How the follow-up of a group of rows ended, as numbers of rows or as sums of weights.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record FollowUpCounts
{
    /// <summary>All rows.</summary>
    public double Rows { get; init; }

    /// <summary>Those that end in the event.</summary>
    public double Events { get; init; }

    /// <summary>Those that end in a competing event.</summary>
    public double CompetingEvents { get; init; }

    /// <summary>Those that are censored.</summary>
    public double Censored { get; init; }

    /// <summary>The total time from entry to exit.</summary>
    public double PersonTime { get; init; }

    /// <summary>
    /// The median time from entry to censoring, by the reverse Kaplan–Meier curve; NaN if that stays above a half.
    /// </summary>
    public double MedianFollowUp { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The follow-up with censoring as its event, which <see cref="Of"/> needs for the median.</summary>
    internal static FollowUpData Reverse(FollowUpData followUp)
    {
        bool[] isCensored =
            [.. Enumerable.Range(0, followUp.RowCount).Select(row => followUp.EndingOf(row) == Ending.Censored)];
        double[] durations = followUp.Durations();
        var grid = EventTimes.Of(durations, isCensored, followUp.Tolerance);
        return followUp with { Times = durations, Grid = grid, EntryTimes = null, IsCompeting = null };
    }

    internal static FollowUpCounts Of(FollowUpData followUp, FollowUpData reversed, int[] rows, double[] weights)
    {
        double[] byEnding = new double[3];
        foreach (int row in rows)
        {
            byEnding[(int)followUp.EndingOf(row)] += weights[row];
        }

        ProductLimit censoring = new ProductLimit(new RiskTable(reversed, rows)).Fit(weights);
        return new FollowUpCounts
        {
            Rows = censoring.Table.Total,
            Events = byEnding[(int)Ending.Event],
            CompetingEvents = byEnding[(int)Ending.Competing],
            Censored = byEnding[(int)Ending.Censored],
            PersonTime = censoring.Table.PersonTime,
            MedianFollowUp = censoring.TimeOfRisk(0.5),
        };
    }

    /// <summary>A table with a line for each group. Competing events get a column only if there are any.</summary>
    internal static TextTable Tabulate(params (string Label, FollowUpCounts Counts)[] groups)
    {
        bool competes = Array.Exists(groups, group => group.Counts.CompetingEvents > 0);
        string[] endings = competes ? ["Events", "Competing", "Censored"] : ["Events", "Censored"];
        var table = new TextTable(["", .. endings, "Person-time", "Median follow-up"]);
        foreach ((string label, FollowUpCounts counts) in groups)
        {
            double[] sums = competes
                ? [counts.Events, counts.CompetingEvents, counts.Censored, counts.PersonTime]
                : [counts.Events, counts.Censored, counts.PersonTime];
            string median = double.IsNaN(counts.MedianFollowUp) ? "not reached" : Phrases.Number(counts.MedianFollowUp);
            table.Add([label, .. sums.Select(Amount), median]);
        }

        return table;
    }

    private static string Amount(double sum) =>
        sum == Math.Round(sum) || sum >= 1000 ? Phrases.Count((long)Math.Round(sum)) : Phrases.Number(sum);
}
