namespace PropensityMatching;

/// <summary>All outcomes in one table, crude beside adjusted, and in forest plots.</summary>
internal static class EffectsSection
{
    /// <summary>What the columns of the arms hold.</summary>
    public static string CountsNote(Finding[] findings) => string.Concat(
        "Below each arm: events/rows, or rows alone, without weights. ",
        findings.Any(each => each.First is ISurvivalResult) ? "Events are over all of follow-up. " : "",
        findings.Any(each => each.Events[0].WeightedShare is not null) ? "Percentages have the survey's weights. " : "",
        "Crude effects are of all rows, under any survey or censoring weights.");

    public static void Add(ReportDocument page, ReportContent content)
    {
        if (content.Outcomes.Length == 0)
        {
            return;
        }

        page.Heading("Effects");
        bool isAdjusted = !content.Outcomes.All(finding => finding.IsCrude);
        List<TableRow> rows = [];
        foreach (var outcome in content.Outcomes.GroupBy(finding =>
            (Name: content.NameOf(finding), Treated: finding.Events[0], Control: finding.Events[1])))
        {
            rows.Add(TableRow.Group(outcome.Key.Name, $"{outcome.Key.Treated}", $"{outcome.Key.Control}"));
            rows.AddRange(outcome.GroupBy(finding => (finding.UsedEvents[0], finding.UsedEvents[1])).SelectMany(alike =>
                UsedRows(alike.First()).Concat(alike.SelectMany(Comparison.Of).Select(comparison => TableRow.Indented(
                    [comparison.Title, "", "", .. Estimates(comparison, isAdjusted), PValue(comparison)])))));
        }

        page.Table(
            isAdjusted ? "Crude and adjusted effects." : "Crude effects.",
            ["Outcome", .. content.Arms, .. Headings(content, isAdjusted), "p"],
            rows,
            CountsNote(content.Outcomes)
                + (isAdjusted ? " A p-value is that of the adjusted effect, where there is one." : ""));
        AddForests(page, content);
    }

    public static string[] Headings(ReportContent content, bool isAdjusted) => isAdjusted
        ? [$"Crude ({content.Interval})", $"Adjusted ({content.Interval})"]
        : [$"Crude ({content.Interval})"];

    /// <summary>The cells below the <see cref="Headings"/>.</summary>
    public static string[] Estimates(Comparison comparison, bool isAdjusted) => isAdjusted
        ? [comparison.CrudeFigures, comparison.Finding.IsCrude ? "not adjusted" : comparison.Figures]
        : [comparison.Figures];

    // The rows behind the adjusted effect, where those are not all.
    private static TableRow[] UsedRows(Finding finding) => finding.UsedEvents.SequenceEqual(finding.Events)
        ? []
        :
        [
            TableRow.Indented(
                finding.First.Sample.Matching is null ? "Rows kept" : "Matched rows",
                $"{finding.UsedEvents[0]}",
                $"{finding.UsedEvents[1]}"),
        ];

    private static string PValue(Comparison comparison)
    {
        string value = double.IsNaN(comparison.Effect.Estimate) ? "" : Display.PValue(comparison.Effect.PValue);
        return value.Length > 0 && comparison.Finding.Methods.Alternative != Alternative.TwoSided
            ? $"{value} (one-sided)"
            : value;
    }

    private static void AddForests(ReportDocument page, ReportContent content)
    {
        foreach (IGrouping<string, Comparison> alike in content.Outcomes.SelectMany(Comparison.Of).GroupBy(Scale))
        {
            Comparison[] comparisons = [.. alike];
            if (comparisons.Length < 2)
            {
                continue;
            }

            bool isOneMeasure = comparisons.All(comparison => comparison.Title == comparisons[0].Title);
            string Label(Comparison comparison) => content.NameOf(comparison.Finding)
                + (comparison.Finding.IsCrude ? ", crude" : "")
                + (isOneMeasure ? "" : $": {comparison.ShortTitle}");

            string measure = isOneMeasure ? comparisons[0].Title
                : comparisons[0].Effect.IsRatio ? "Ratio"
                : comparisons[0].Kind == ComparisonKind.RiskDifference ? $"Risk difference{Comparison.InPoints}"
                : "Difference";
            ForestRow[] rows = Array.ConvertAll(comparisons, comparison => ForestRow.Of(Label(comparison), comparison));
            page.Plot(
                ForestChart.Draw(rows, measure, Display.Percent(content.First.Methods.ConfidenceLevel)),
                comparisons[0].Effect.IsRatio ? "The effects as ratios." : "The effects as differences.");
        }
    }

    // Ratios share an axis, and so do differences in risk. Other differences do only if they are in the same units.
    private static string Scale(Comparison comparison) =>
        comparison.Effect.IsRatio ? "ratio"
        : comparison.Kind == ComparisonKind.RiskDifference ? "risk"
        : string.Join('\n', [comparison.Title, .. comparison.Finding.First.Outcomes.Take(1)]);
}
