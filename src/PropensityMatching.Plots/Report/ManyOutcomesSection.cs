namespace PropensityMatching;

/// <summary>
/// A table of each set of outcomes that were fitted together, with p-values adjusted for their number.
/// </summary>
internal static class ManyOutcomesSection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        foreach ((string label, OutcomesResult result) in content.Additions.ManyOutcomes)
        {
            page.Heading(label);
            page.AddToMethods(
                "P-values of many outcomes were adjusted by Holm's rule, and by Benjamini and Hochberg's",
                Citations.Holm,
                Citations.BenjaminiHochberg);
            string[] counted = result.Events is null ? [] : [.. content.Arms.Select(arm => $"{arm}: events")];
            IEnumerable<string> measures =
                result.Outcomes.SelectMany(each => each.Effects.Take(1)).Select(main => main.Name);
            page.Table(
                $"{label}: {Naming.InSentence(Naming.List(measures))} ({Naming.Acronym(result.Estimand)}).",
                ["Outcome", .. counted, $"Estimate ({Display.Level(result.Methods)} CI)", "p", "Holm", "BH"],
                result.Outcomes.Select(outcome => Row(outcome, isCounted: result.Events is not null)),
                $"Adjustment: {content.First.Labels.Relabel(result.Methods.Adjustment)}. "
                    + (result.Events is string events ? $"An outcome is {events}. " : "")
                    + "Holm's p-value limits the chance of any false finding, and Benjamini and Hochberg's (BH) the "
                    + "expected share of findings that are false.");
        }
    }

    private static TableRow Row(FittedOutcome outcome, bool isCounted)
    {
        int?[] events = isCounted ? [outcome.TreatedEvents, outcome.ControlEvents] : [];
        string[] figures = outcome.Effects is [Effect main, ..]
            ?
            [
                Display.Interval(main, leastDecimals: 0),
                .. new[] { main.PValue, outcome.HolmPValue, outcome.BenjaminiHochbergPValue }.Select(Display.PValue),
            ]
            : ["not fitted"];
        return TableRow.Plain([outcome.Name, .. events.Select(count => Display.Count(count ?? 0)), .. figures]);
    }
}
