namespace PropensityMatching;

/// <summary>How strong a hidden confounder would have to be, for the effects that have an E-value.</summary>
internal static class SensitivitySection
{
    public static void Add(ReportDocument page, ReportContent content)
    {
        TableRow[] rows =
        [
            .. from finding in content.Pairs
               from each in EValuesOf(finding)
               select TableRow.Plain(
                   $"{content.NameOf(finding)}: {each.Comparison.Title}",
                   each.Comparison.Figures,
                   Display.Fixed(each.EValue.Estimate, 2),
                   LimitOf(each.EValue)),
        ];
        if (rows.Length == 0)
        {
            return;
        }

        page.Heading("Sensitivity to hidden confounding");
        page.AddToMethods(
            "Sensitivity to unmeasured confounding was measured by the E-value", Citations.VanderWeeleDing);
        page.Table(
            "E-values.",
            ["Effect", $"Estimate ({content.Interval})", "E-value", "For the confidence limit"],
            rows,
            "An unmeasured confounder associated with both treatment and outcome by a risk ratio of the E-value could "
                + "explain the estimate away, and one that is weaker in both could not. A limit's E-value is 1 if the "
                + "interval already includes no effect. Unless the event is rare, a hazard ratio is first turned into "
                + "an approximate risk ratio. No E-value is computed for the effects that are not listed.");
        foreach (Finding finding in content.Pairs)
        {
            if (BoundsOf(finding) is { } bounds)
            {
                page.AddToMethods("Restricted means were bounded under such confounding", Citations.Lin);
                page.Plot(
                    ContourChart.Draw(bounds, ContourChart.SuitableRange(bounds)),
                    $"{content.NameOf(finding)}: bounds on the restricted mean difference under hidden confounding. "
                        + "Their limit is one-sided, so it may exclude zero where the effect's interval does not.");
            }
        }
    }

    public static IEnumerable<(Comparison Comparison, EValue EValue)> EValuesOf(Finding finding)
    {
        Comparison[] comparisons = Comparison.Of(finding);
        EValue? ofMain = finding.First is HazardRatioResult hazard
            ? finding.Pooled?.EValue ?? hazard.EValue
            : BoundsOf(finding)?.EValue;
        return ofMain is not null
            ? [(comparisons[0], ofMain)]
            : from comparison in comparisons
              where comparison.Kind == ComparisonKind.RiskRatio && double.IsFinite(Math.Log(comparison.Effect.Estimate))
              select (comparison, EValue.OfRiskRatio(comparison.Effect));
    }

    /// <summary>The bounds of a restricted mean. They need one fit, and both of its means above zero.</summary>
    public static Sensitivity? BoundsOf(Finding finding) =>
        finding.Pooled is null
        && finding.First is RestrictedMeanResult { Treated.Estimate: > 0, Control.Estimate: > 0 } restricted
            ? restricted.Sensitivity
            : null;

    private static string LimitOf(EValue eValue) => double.IsNaN(eValue.ConfidenceLimit)
        ? "no confidence limit"
        : Display.Fixed(eValue.ConfidenceLimit, 2) + (eValue.IsOneSided ? " (one-sided)" : "");
}
