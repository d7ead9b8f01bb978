namespace PropensityMatching;

/// <summary>The bias that negative controls show, and the report's effects after calibration.</summary>
internal static class ControlsSection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        if (content.Additions.Controls is not [_, ..] nulls)
        {
            return;
        }

        page.Heading("Negative controls");
        foreach ((EmpiricalNull fitted, Comparison[] comparisons) in nulls)
        {
            page.AddToMethods(
                "Effects were calibrated by the distribution of the bias in negative control outcomes, allowing for "
                    + "the error of its mean and its spread",
                [.. fitted.References]);
            page.Paragraph(Describe(fitted));
            page.Table(
                "Effects before and after calibration.",
                ["Effect", $"Estimate ({content.Interval})", "p", $"Calibrated ({content.Interval})", "Calibrated p"],
                comparisons.Select(comparison => Row(content, fitted, comparison)),
                "Calibration assumes that an outcome's bias is drawn from the same distribution as the controls'.");
            page.Plot(
                ControlsChart.Draw(fitted, Array.ConvertAll(comparisons, comparison => comparison.Effect)),
                "The negative controls, and the effects of interest before calibration.");
        }
    }

    private static string Describe(EmpiricalNull fitted)
    {
        string mean = fitted.IsRatio
            ? $"a ratio of {Display.Fixed(Math.Exp(fitted.Mean), 2)}"
            : Display.Number(fitted.Mean);
        return $"Of {Display.Count(fitted.Controls.Count)} negative controls, "
            + $"{Display.Count(fitted.Controls.Count(control => control.PValue < 0.05))} had p < 0.05. Their mean bias "
            + $"was {mean}, with a standard deviation of {Display.Number(fitted.StandardDeviation)}"
            + $"{(fitted.IsRatio ? " on the log scale" : "")}.";
    }

    private static TableRow Row(ReportContent content, EmpiricalNull fitted, Comparison comparison)
    {
        Effect calibrated = fitted.Calibrate(comparison.Effect, comparison.Finding.Methods.ConfidenceLevel);
        return TableRow.Plain(
            $"{content.NameOf(comparison.Finding)}: {comparison.Title}",
            comparison.Figures,
            Display.PValue(comparison.Effect.PValue),
            (comparison with { Effect = calibrated }).Figures,
            Display.PValue(calibrated.PValue));
    }
}
