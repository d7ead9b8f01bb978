namespace PropensityMatching;

/// <summary>The sections of a report, in a paper's order. Warnings come early, where they cannot be missed.</summary>
internal static class ReportPage
{
    private static readonly Action<ReportDocument, ReportContent>[] Sections =
    [
        AddSummary,
        WarningsSection.Add,
        SampleSection.Add,
        DesignsSection.Add,
        EffectsSection.Add,
        SubgroupSection.Add,
        ManyOutcomesSection.Add,
        SensitivitySection.Add,
        HiddenBiasSection.Add,
        ControlsSection.Add,
        OutcomeSection.Add,
        ModelsSection.Add,
        MethodsSection.Add,
    ];

    private static readonly Action<ReportDocument, ReportContent>[] SectionsOfArms =
    [
        ArmsSection.AddSummary,
        WarningsSection.Add,
        ArmsSampleSection.Add,
        ArmsSection.AddEffects,
        SensitivitySection.Add,
        HiddenBiasSection.Add,
        ControlsSection.Add,
        ArmsSection.AddOutcomes,
        MethodsSection.Add,
    ];

    /// <summary>Writes every section. One that has nothing to say of this content adds nothing.</summary>
    public static TDocument Fill<TDocument>(TDocument page, ReportContent content)
        where TDocument : ReportDocument
    {
        Array.ForEach(content.First.Several is null ? Sections : SectionsOfArms, section => section(page, content));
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
}
