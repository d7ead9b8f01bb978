namespace PropensityMatching;

/// <summary>For each effect that has subgroups, one table and one forest plot of all their levels.</summary>
internal static class SubgroupSection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        if (content.Subgroups.Length > 0)
        {
            page.Heading("Subgroups");
        }

        IEnumerable<Subgroups[]> byEffect =
            from analysis in content.Subgroups
            let level = analysis.Levels[0]
            let methods = (level.Methods.Effect, level.Methods.Adjustment, level.Methods.Survey, level.First.Estimand)
            let rows = (level.Pooled?.ImputationMethod, analysis.Rows.Value.Description)
            group analysis by (analysis.Outcome, methods, rows)
            into alike
            select alike.ToArray();
        foreach (Subgroups[] analyses in byEffect)
        {
            AddEffect(page, content, analyses);
        }
    }

    /// <summary>The same analysis of all rows, if the report has it.</summary>
    public static Finding? WholeOf(ReportContent content, Subgroups subgroups) =>
        Array.Find(content.Outcomes, finding =>
            finding.Label == subgroups.Outcome
            && finding.Methods.Effect == subgroups.Levels[0].Methods.Effect
            && ReportContent.SharesMethods(finding, subgroups.Levels[0])
            && subgroups.Rows.Value.IsThatOf(finding));

    private static void AddEffect(ReportDocument page, ReportContent content, Subgroups[] analyses)
    {
        Comparison first = analyses[0].Comparisons[0];
        bool isAdjusted = !first.Finding.IsCrude;
        string[] Cells(string label, Comparison comparison) =>
        [
            label,
            .. comparison.Finding.UsedEvents.Select(arm => arm.ToString()),
            .. EffectsSection.Estimates(comparison, isAdjusted),
            comparison.Finding.Balance.Covariates.Count == 0
                ? ""
                : Display.Fixed(comparison.Finding.LargestImbalance, 2),
        ];

        List<TableRow> table = [];
        List<ForestRow> forest = [];
        Finding? whole = WholeOf(content, analyses[0]);
        if (whole is not null)
        {
            Comparison main = Comparison.Of(whole)[0];
            table.Add(TableRow.Group(Cells("All", main)));
            forest.AddRange([ForestRow.Of("All", main), new ForestRow("", Effect: null, "")]);
        }

        string[] header = ["Subgroup", .. content.Arms, .. EffectsSection.Headings(content, isAdjusted), "Largest SMD"];
        foreach (Subgroups analysis in analyses)
        {
            string Level(string label) => label[$"{analysis.By}: ".Length..];

            string test =
                double.IsNaN(analysis.InteractionPValue) ? "not tested" : Display.PValue(analysis.InteractionPValue);
            table.Add(TableRow.Group([analysis.By, .. header.Skip(1).Select(_ => ""), test]));
            table.AddRange(
                analysis.Comparisons.Select(each => TableRow.Indented(Cells(Level(each.Finding.Label), each))));
            table.AddRange(analysis.Failures.Select(label => TableRow.Indented(Level(label), "", "", "not fitted")));
            forest.AddRange(analysis.ForestRows);
        }

        string population = isAdjusted ? $" ({Naming.Acronym(first.Finding.First.Estimand)})" : "";
        string caption = $"{analyses[0].Outcome}, by subgroup: {first.Title}{population}.";
        string rows = whole is null ? $"{analyses[0].Rows.Value.Description} " : "";
        Finding[] levels = [.. analyses.SelectMany(analysis => analysis.Levels)];
        page.Table(
            caption,
            [.. header, "Interaction p"],
            table,
            $"{rows}{EffectsSection.CountsNote(levels)} "
                + (levels.All(level => level.UsedEvents.SequenceEqual(level.Events))
                    ? ""
                    : "The counts leave out rows that were unmatched or trimmed. ")
                + "Largest SMD: the largest absolute standardized difference after adjustment.");
        page.Plot(ForestChart.Draw([.. forest], first.Title, Display.Level(first.Finding.Methods)), caption);
    }
}
