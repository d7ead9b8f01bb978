namespace PropensityMatching;

/// <summary>The tipping points of the effects under hidden bias, and in full the analyses that were added.</summary>
internal static class HiddenBiasSection
{
    private const int MostCovariates = 15;

    public static void Add(ReportDocument page, ReportContent content)
    {
        (Comparison Comparison, HiddenBiasAnalysis Bias)[] added = content.Additions.HiddenBias;
        (Comparison Comparison, HiddenBiasAnalysis Bias)[] all =
        [
            .. added,
            .. from finding in content.Pairs
               where !added.Any(each => each.Comparison.Finding == finding)
               let bias = QuickAnalysisOf(finding)
               where bias is not null
               select (Comparison.Of(finding)[0], bias),
        ];
        if (all.Length == 0)
        {
            return;
        }

        page.Heading("Hidden bias");
        string NameOf(Comparison comparison) => $"{content.NameOf(comparison.Finding)}: {comparison.Title}";
        foreach (var model in all.GroupBy(each => each.Bias.Model))
        {
            page.AddToMethods(
                $"Hidden bias was assessed with {Naming.InSentence(model.Key.Split(':', ',')[0])}",
                [.. model.SelectMany(each => each.Bias.References).Distinct()]);
            page.Table(
                "The hidden bias that would overturn each effect.",
                ["Effect", $"Estimate ({content.Interval})", "Γ for the interval", "Γ for the estimate"],
                model.Select(each => TableRow.Plain(
                    NameOf(each.Comparison),
                    each.Comparison.Figures,
                    Gamma(each.Bias.IntervalTippingPoint),
                    Gamma(each.Bias.EstimateTippingPoint))),
                $"{model.Key}. Each Γ is the least at which there could be no effect; "
                    + "1 means that this needs no bias.");
        }

        foreach ((Comparison comparison, HiddenBiasAnalysis bias) in added)
        {
            page.Plot(
                BoundsChart.Draw(bias, BoundsChart.SuitableRange(bias), comparison.Title, comparison.Factor),
                $"{NameOf(comparison)}, under hidden bias.");
        }

        foreach (var first in added.DistinctBy(each => content.SampleOf(each.Comparison.Finding)))
        {
            AddYardstick(page, first.Bias, content.SampleOf(first.Comparison.Finding));
        }
    }

    private static string Gamma(double gamma) => gamma switch
    {
        double.NaN => "no interval",
        > 1000 => "over 1,000",
        _ => Display.Fixed(gamma, 2),
    };

    // With replicates a tipping point costs dozens of fits, so it is found only on request.
    private static HiddenBiasAnalysis? QuickAnalysisOf(Finding finding)
    {
        if (finding is not { Pooled: null, IsCrude: false, First.Replicates.Count: 0 })
        {
            return null;
        }

        try
        {
            HiddenBiasAnalysis bias = finding.First.HiddenBias();
            _ = (bias.IntervalTippingPoint, bias.EstimateTippingPoint);
            return bias;
        }
        catch (Exception error) when (error is InvalidOperationException or EstimationException)
        {
            // The effect has no bound, and is not listed.
            return null;
        }
    }

    private static void AddYardstick(ReportDocument page, HiddenBiasAnalysis bias, string? sample)
    {
        IReadOnlyList<CovariateStrength> strengths;
        try
        {
            strengths = bias.Yardstick();
        }
        catch (InvalidOperationException)
        {
            page.Paragraph("The study names no covariates, or too many, to serve as a yardstick for Γ.");
            return;
        }

        page.Table(
            $"The Γ that leaving out a measured covariate would amount to{(sample is null ? "" : $", in {sample}")}.",
            ["Covariate", "In a typical row", "In the most extreme row"],
            strengths.Take(MostCovariates).Select(each =>
                TableRow.Plain(each.Label, Gamma(each.TypicalGamma), Gamma(each.Gamma))),
            (strengths.Count > MostCovariates ? $"The strongest of {Display.Count(strengths.Count)}. " : "")
                + "It measures only the tie to treatment, given the other covariates. The bounds take the tie to the "
                + "outcome to be as strong as it can be.");
    }
}
