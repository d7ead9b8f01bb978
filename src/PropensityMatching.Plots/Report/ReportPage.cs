namespace PropensityMatching;

/// <summary>The sections of a report, in order. Warnings come first, where they cannot be missed.</summary>
internal static class ReportPage
{
    public static string Of(EffectResult result)
    {
        var page = new HtmlPage($"The effect of {result.Sample.Treatment}");
        page.Paragraph($"{Display.Acronym(result.Estimand)}: {result.Methods.Effect}.");
        AddWarnings(page, result);
        EffectSections.AddEffect(page, result);
        EffectSections.AddSensitivity(page, result);
        AddDesign(page, result);
        SampleSections.AddRows(page, result.Sample);
        SampleSections.AddBalance(page, result.Sample);
        SampleSections.AddOverlap(page, result.Sample);
        AddMethods(page, result);
        return page.ToString();
    }

    private static void AddWarnings(HtmlPage page, EffectResult result)
    {
        page.Heading("Warnings");
        if (result.Warnings.Count == 0)
        {
            page.Paragraph("None. No check of the data can rule out a confounder that was not measured.");
            return;
        }

        page.Warnings(result.Warnings.Select(warning => warning.ToString()));
    }

    private static void AddDesign(HtmlPage page, EffectResult result)
    {
        AnalysisMethods methods = result.Methods;
        string failures = result.FailedReplicates > 0
            ? $"; failed replicates: {Display.Count(result.FailedReplicates)}"
            : "";
        string freedom = double.IsFinite(result.DegreesOfFreedom)
            ? $", {Display.Plain(Math.Round(result.DegreesOfFreedom, 1))} degrees of freedom"
            : "";
        page.Heading("Design");
        page.Facts(
        [
            ("Estimand", $"{Display.Acronym(result.Estimand)}: the effect in {MethodsParagraph.Population(result)}"),
            .. methods.PropensityModels.Select(model => ("Propensity model", model)),
            .. methods.PrognosticModels.Select(model => ("Prognostic model", model)),
            ("Adjustment", methods.Adjustment),
            .. new[] { methods.Survey }.OfType<string>().Select(survey => ("Survey", survey)),
            ("Variance", methods.Variance + freedom + failures),
            ("Seed", Display.Plain(methods.Seed)),
            ("Version", $"PropensityMatching {methods.Version}"),
        ]);
    }

    private static void AddMethods(HtmlPage page, EffectResult result)
    {
        page.Heading("Methods");
        page.Note("A draft to adapt: replace the column names with what they measure.");
        page.Paragraph(MethodsParagraph.Of(result));
        if (result.Methods.References.Count > 0)
        {
            page.Heading("References");
            page.NumberedList(result.Methods.References);
        }
    }
}
