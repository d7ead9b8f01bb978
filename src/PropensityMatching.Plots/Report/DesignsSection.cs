namespace PropensityMatching;

/// <summary>The designs that were compared before any outcome was read.</summary>
internal static class DesignsSection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        if (content.Additions.Designs is not DesignComparison comparison)
        {
            return;
        }

        page.Heading("The designs compared");
        page.AddToMethods($"We compared {Display.Count(comparison.Designs.Count)} designs by their balance and size");
        page.Table(
            "The designs.",
            [
                "Design", "Estimand", "Largest SMD", "Mean SMD",
                .. content.Arms.Select(arm => $"{arm}: effective size"), "Rows lost",
            ],
            comparison.Designs.Select(Row),
            "SMD: absolute difference in means after adjustment, over the pooled SD before it.");
        if (DesignsChart.Drawable(comparison) is { Length: > 0 and <= DesignsChart.MostDesigns } designs)
        {
            page.Plot(DesignsChart.Draw(designs), "Balance under each design.");
        }
    }

    private static TableRow Row(ComparedDesign design) => design.Sample is SampleSummary sample
        ? TableRow.Plain(
            design.Name,
            Naming.Acronym(sample.Estimand),
            Display.Fixed(design.LargestDifference, 3),
            Display.Fixed(design.MeanDifference, 3),
            Display.Fixed(sample.Treated.EffectiveSize, 1),
            Display.Fixed(sample.Control.EffectiveSize, 1),
            Display.Count(design.LostRowCount))
        : TableRow.Plain(design.Name, "not fitted");
}
