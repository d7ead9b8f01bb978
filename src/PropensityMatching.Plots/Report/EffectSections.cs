namespace PropensityMatching;

/// <summary>The sections of a report that depend on the outcome.</summary>
internal static class EffectSections
{
    public static void AddEffect(HtmlPage page, EffectResult result)
    {
        string level = Display.Percent(result.Methods.ConfidenceLevel);
        bool isOneSided = result.Methods.Alternative != Alternative.TwoSided;
        page.Heading("Effect");
        page.Table(
            ["Measure", "Estimate", $"{level} lower", $"{level} upper", "Std. error", isOneSided ? "One-sided p" : "p"],
            result.Effects.Select(Cells));
        page.Note($"Comparisons set {Display.TreatedArm(result.Sample)} against {Display.ControlArm(result.Sample)}."
            + (isOneSided ? " Their intervals are one-sided; any interval of one arm is two-sided." : ""));
        switch (result)
        {
            case HazardRatioResult hazard:
                AddForest(page, result, [hazard.HazardRatio]);
                AddCurves(page, SurvivalChart.Draw(hazard));
                break;
            case RestrictedMeanResult restricted:
                AddForest(page, result, [restricted.Difference]);
                AddCurves(page, SurvivalChart.Draw(restricted));
                break;
            case MeanDifferenceResult mean:
                AddForest(page, result, [mean.Difference]);
                AddForest(page, result, [.. mean.Effects.Where(effect => effect.IsRatio)]);
                break;
            case QuantileDifferenceResult quantiles:
                page.Plot(QuantileChart.Draw(quantiles), "The difference at each quantile");
                break;
        }
    }

    public static void AddSensitivity(HtmlPage page, EffectResult result)
    {
        if (result is HazardRatioResult hazard)
        {
            AddEValue(page, hazard.EValue, $"{Display.Level(result.Methods)} confidence limit");
            page.Note("The associations are risk ratios. Unless the event is rare, the hazard ratio is first turned "
                + "into an approximate risk ratio (VanderWeele and Ding 2017).");
        }
        else if (result is RestrictedMeanResult { Sensitivity: var bounds })
        {
            AddEValue(page, bounds.EValue, $"one-sided {Display.Percent(bounds.ConfidenceLevel)} confidence limit");
            page.Note($"These bounds (Lin, Ni and Lu) are for the difference {ContourChart.Population(bounds.Target)}. "
                + "Their limit is a one-sided Wald limit, so it may exclude zero where the interval above does not.");
            page.Plot(ContourChart.Draw(bounds, ContourChart.SuitableRange(bounds)), "Contours of the bound");
        }
    }

    private static string[] Cells(Effect effect) =>
    [
        effect.Name,
        .. new[] { effect.Estimate, effect.Lower, effect.Upper, effect.StandardError }.Select(Display.Number),
        Display.PValue(effect.PValue),
    ];

    private static void AddForest(HtmlPage page, EffectResult result, Effect[] effects)
    {
        if (effects.Length > 0)
        {
            page.Plot(
                ForestChart.Draw([.. effects.Select(effect => (effect.Name, effect))], Display.Level(result.Methods)),
                string.Join("; ", effects.Select(effect => $"{effect.Name} {effect}")));
        }
    }

    private static void AddCurves(HtmlPage page, Figure curves)
    {
        page.Plot(curves, "The survival curves of both arms");
        page.Note("Kaplan–Meier curves. A regression or a bias correction does not show in them.");
    }

    private static void AddEValue(HtmlPage page, EValue eValue, string limit)
    {
        string ofLimit = eValue.ConfidenceLimit switch
        {
            double.NaN => "There is no confidence limit to move.",
            <= 1 => $"The {limit} already reaches no effect.",
            _ => $"For the {limit}, the E-value is {Display.Fixed(eValue.ConfidenceLimit, 2)}.",
        };
        page.Heading("Sensitivity to hidden confounding");
        page.Paragraph($"The E-value is {Display.Fixed(eValue.Estimate, 2)}: an unmeasured confounder associated this "
            + "strongly with both treatment and outcome could explain the estimate away, and one that is weaker in "
            + $"both could not. {ofLimit}");
    }
}
