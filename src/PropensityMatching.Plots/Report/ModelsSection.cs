namespace PropensityMatching;

/// <summary>The Cox models and Kaplan–Meier curves that stand on their own.</summary>
internal static class ModelsSection
{
    public static void Add(ReportDocument page, ReportContent content) => Write(page, content.Additions.Models);

    /// <summary>The whole of a report that has nothing else.</summary>
    public static TDocument FillAlone<TDocument>(TDocument page, ReportedModel[] models)
        where TDocument : ReportDocument
    {
        WarningsSection.Write(page, [.. models.Select(SourceOf)]);
        Write(page, models);

        List<string> references = [.. page.Methods.SelectMany(method => method.References).Distinct()];
        string Cite(string[] cited) =>
            string.Join(", ", cited.Select(each => Display.Count(1 + references.IndexOf(each))));
        page.Heading("Methods");
        page.Paragraph(string.Concat(page.Methods.Select(method => $"{method.Sentence} [{Cite(method.References)}]. "))
            + $"We used PropensityMatching {models[0].Summary.Methods.Version} for .NET.");
        page.Heading("References");
        page.List(ListKind.References, references.Select(reference => ("", reference)));
        return page;
    }

    public static WarningsSection.Source SourceOf(ReportedModel model) =>
        new(model.Label, null, model.Summary.Warnings);

    private static void Write(ReportDocument page, ReportedModel[] models)
    {
        if (models.Length > 0)
        {
            page.Heading("Models and curves");
        }

        foreach (ReportedModel model in models)
        {
            string pooling =
                model.Summary.ImputationMethod is string method ? $", pooled by Rubin's rules over {method}" : "";
            string reference = model.Curves is [] ? Citations.Cox
                : model.Curves[0].Curve.HasCompetingEvents ? Citations.AalenJohansen
                : Citations.KaplanAndMeier;
            page.Subheading(model.Label);
            page.AddToMethods(
                $"{Display.Quote(model.Label)} is this fit: {model.Summary.Methods.Effect}{pooling}", reference);
            if (model.Curves is [])
            {
                AddRegression(page, model);
            }
            else
            {
                AddCurves(page, model);
            }
        }
    }

    private static string IntervalOf(ReportedModel model) =>
        $"{Display.Percent(model.Summary.Methods.ConfidenceLevel)} CI";

    private static void AddRegression(ReportDocument page, ReportedModel model)
    {
        string Mean(Func<CoxResult, int> count) => Display.Amount(model.Regressions.Average(count));
        CoxResult first = model.Regressions[0];
        string persons = first.PersonCount is null ? "" : $" of {Mean(fit => fit.PersonCount!.Value)} persons";
        string checks = model.Regressions.Count > 1
            ? ""
            : $" Concordance {Display.Fixed(first.Concordance, 3)}. Test of proportional hazards: "
                + $"{Display.Test(first.ProportionalHazards.PValue)}.";
        page.Table(
            $"{model.Label}: hazard ratios, each given the other terms.",
            ["Term", $"Hazard ratio ({IntervalOf(model)})", "p"],
            model.Summary.Effects.Select(ratio => TableRow.Plain(
                ratio.Name,
                double.IsNaN(ratio.Estimate) ? "dropped" : Display.Interval(ratio, leastDecimals: 2),
                Display.PValue(ratio.PValue))),
            $"{Mean(fit => fit.RowCount)} rows{persons}, with {Mean(fit => fit.EventCount)} events.{checks}");
    }

    private static void AddCurves(ReportDocument page, ReportedModel model)
    {
        KaplanMeierResult first = model.Curves[0];
        if (first.Groups.Count <= Ink.Series.Length)
        {
            page.Plot(
                SurvivalChart.Draw(model.Curves, model.Summary.LogRankPValue, showsRisk: false),
                $"{model.Label}: the curves, not adjusted.");
        }

        TableRow Row(Effect median, int line)
        {
            KaplanMeierResult[] same = [.. model.Curves.Select(fit => line == 0 ? fit : fit.Groups[line - 1])];
            string Mean(Func<FollowUpCounts, double> count) => Display.Amount(same.Average(fit => count(fit.Counts)));
            return TableRow.Plain(
                same[0].Label,
                Mean(counts => counts.Rows),
                Mean(counts => counts.Events),
                Mean(counts => counts.PersonTime),
                double.IsNaN(median.Estimate) ? "not reached" : Display.Interval(median, leastDecimals: 0));
        }

        page.Table(
            $"{model.Label}: events and median times.",
            ["Group", "Rows", "Events", "Person-time", $"Median ({IntervalOf(model)})"],
            model.Summary.Effects.Select(Row),
            "Counts are unweighted."
            + (model.Summary.LogRankPValue is double value ? $" {first.LogRank!.Name}: {Display.Test(value)}." : ""));
    }
}
