namespace PropensityMatching;

/// <summary>
/// The findings of a report on several arms: every pair, the overall test, and each arm's own values.
/// </summary>
internal static class ArmsSection
{
    public static string ListOf(SeveralArms several) =>
        Naming.List(several.Arms.Select(arm => Display.Quote(arm.Name)));

    public static void AddSummary(ReportDocument page, ReportContent content)
    {
        page.Paragraph($"The arms are {ListOf(content.First.Several!)}. “A vs B” sets A against B.");
        page.List(
            ListKind.Summary,
            from finding in content.Outcomes
            let several = finding.Several!
            let pairs = several.PairNames.Zip(several.Comparisons, (name, each) => $"{name}, {each.Figures}")
            let population = finding.IsCrude ? "without adjustment" : $"in {Naming.Population(finding)}"
            select ("", $"{content.NameOf(finding)}. {several.Comparisons[0].Title}, {population}: "
                + $"{string.Join("; ", pairs)}. All arms: {Display.Test(several.OverallPValue)}."));
    }

    public static void AddEffects(ReportDocument page, ReportContent content)
    {
        page.Heading("Effects");
        page.AddToMethods(
            "All arms were compared by an overall test, and the simultaneous intervals of the pairs allow for their "
            + "number and their correlation");
        foreach (Finding finding in content.Outcomes)
        {
            SeveralArms several = finding.Several!;
            Comparison[] atOnce = several.AtOnce();
            List<TableRow> rows = [];
            foreach (var alike in several.Pairs
                .SelectMany((pair, place) => Comparison.Of(pair).Select(each => (Place: place, Comparison: each)))
                .GroupBy(each => each.Comparison.Title))
            {
                bool isMain = rows.Count == 0;
                rows.Add(TableRow.Group(alike.Key));
                rows.AddRange(alike.Select(each => TableRow.Indented(
                [
                    several.PairNames[each.Place],
                    .. EffectsSection.Estimates(each.Comparison, !finding.IsCrude),
                    Display.PValue(each.Comparison.Effect.PValue),
                    isMain ? atOnce[each.Place].Figures : "",
                    isMain ? Display.PValue(atOnce[each.Place].Effect.PValue) : "",
                ])));
            }

            page.Table(
                $"{content.NameOf(finding)}: every pair of arms.",
                ["Pair", .. EffectsSection.Headings(content, !finding.IsCrude), "p", "Simultaneous", "Its p"],
                rows,
                $"Test of the first effect in all arms: {Display.Test(several.OverallPValue)}. A simultaneous interval "
                    + "and its p-value hold for all pairs at once, and the others for each pair alone."
                    + (finding.Methods.Alternative == Alternative.TwoSided ? "" : " The pairs' are one-sided."));
            page.Plot(ArmsCharts.OfPairs(several, holdsAtOnce: false), $"{content.NameOf(finding)}: the pairs.");
        }
    }

    public static void AddOutcomes(ReportDocument page, ReportContent content)
    {
        page.Heading("Each outcome");
        foreach (IGrouping<string, Finding> outcome in content.Outcomes.GroupBy(content.NameOf))
        {
            page.Subheading(outcome.Key);
            foreach (IGrouping<SurvivalCounts, Finding> alike in outcome
                .Where(finding => finding.First is ISurvivalResult)
                .GroupBy(finding => ((ISurvivalResult)finding.First).Counts))
            {
                OutcomeSection.AddCurves(page, alike.First(), alike.Any(finding => finding.First is RiskResult));
            }

            foreach (Finding finding in outcome)
            {
                AddArms(page, finding);
            }
        }
    }

    private static void AddArms(ReportDocument page, Finding finding)
    {
        SeveralArms.Arm[] arms = finding.Several!.Arms;
        List<TableRow> rows = [];
        foreach (SeveralArms.Arm arm in arms)
        {
            rows.Add(TableRow.Group(arm.Name, $"{arm.Events}", $"{arm.UsedEvents}"));
            rows.AddRange(arm.Own.Effects.Select(own =>
                TableRow.Indented(own.Name, "", "", Display.Interval(own, leastDecimals: 0))));
        }

        string[] header =
            ["Arm", "All rows", "With weight", $"Estimate ({Display.Percent(finding.Methods.ConfidenceLevel)} CI)"];
        page.Table(
            $"{finding.Label}: each arm, for the {finding.EffectText}.",
            arms[0].Own.Effects.Count > 0 ? header : header[..^1],
            rows,
            "Counts are events/rows, or rows alone, without weights.");
    }
}
