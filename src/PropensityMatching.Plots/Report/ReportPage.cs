namespace PropensityMatching;

/// <summary>The sections of a report, in a paper's order. Warnings come early, where they cannot be missed.</summary>
internal static class ReportPage
{
    private static readonly Action<ReportDocument, ReportContent>[] Sections =
    [
        AddSummary,
        AddWarnings,
        SampleSection.Add,
        EffectsSection.Add,
        SubgroupSection.Add,
        SensitivitySection.Add,
        OutcomeSection.Add,
        MethodsSection.Add,
    ];

    /// <summary>Writes every section. One that has nothing to say of this content adds nothing.</summary>
    public static TDocument Fill<TDocument>(TDocument page, ReportContent content)
        where TDocument : ReportDocument
    {
        Array.ForEach(Sections, section => section(page, content));
        return page;
    }

    private static void AddSummary(ReportDocument page, ReportContent content)
    {
        AdjustedSample sample = content.First.First.Sample;
        page.Paragraph($"Every comparison sets {Display.Quote(Naming.Arm(sample, isTreated: true))} against "
            + $"{Display.Quote(Naming.Arm(sample, isTreated: false))}.");

        IEnumerable<string> outcomes =
            from finding in content.Outcomes
            let main = Comparison.Of(finding)[0]
            let population = finding.IsCrude ? "without adjustment" : $"in {Naming.Population(finding)}"
            select $"{content.NameOf(finding)}. {main.Title}: {main.Figures}, {population}.";
        IEnumerable<string> subgroups = content.Subgroups.Select(each =>
            $"{each.Outcome}, by {each.By}. {each.Comparisons[0].Title}, interaction: "
                + $"{Display.Test(each.InteractionPValue)}.");
        page.List(ListKind.Summary, outcomes.Concat(subgroups).Select(text => ("", text)));
    }

    private static void AddWarnings(ReportDocument page, ReportContent content)
    {
        (string Source, ColumnLabels Labels, IReadOnlyList<StudyWarning> Warnings)[] raised =
        [
            .. content.Outcomes.Select(finding => (content.NameOf(finding), finding.Labels, finding.Warnings)),
            .. content.Subgroups.Select(
                each => ($"{each.Outcome}, by {each.By}", each.Levels[0].Labels, each.Warnings)),
        ];
        int sources = raised.DistinctBy(each => each.Source).Count();

        // A warning that several results share stands once, and names them unless it is of all.
        string[] items =
        [
            .. from each in raised
               from warning in each.Warnings
               group each.Source by $"{each.Labels.Relabel(warning.Message)} [{warning.Code}]" into alike
               select alike.Distinct().Count() == sources
                   ? alike.Key
                   : $"{string.Join("; ", alike.Distinct())}. {alike.Key}",
        ];
        page.Heading("Warnings");
        if (items.Length == 0)
        {
            page.Paragraph("None. No check of the data can rule out a confounder that was not measured.");
            return;
        }

        page.List(ListKind.Warnings, items.Select(text => ("", text)));
    }
}
