using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>Curves of survival or of incidence, with their bands and the numbers at risk.</summary>
internal static class SurvivalChart
{
    private const float LegendWidth = 520;
    private const int MostBands = 3;
    private const int HatchesAcrossPlot = 130;
    private const double AreaTolerance = 1e-6;

    /// <summary>
    /// Both arms of an effect. With competing events one minus the incidence is no survival, so it rises.
    /// </summary>
    public static Figure Draw(Finding finding, bool showsRisk)
    {
        SurvivalCurves[] curves = [.. finding.Fits.Cast<ISurvivalResult>().Select(fit => fit.Curves)];
        CurveLine Arm(bool isTreated) => new(
            Naming.Arm(finding.First.Sample, isTreated),
            Array.ConvertAll(curves, both => isTreated ? both.Treated : both.Control),
            finding.Methods.ConfidenceLevel);

        CurveLine[] arms = finding.Several is { } several
            ? Array.ConvertAll(several.Arms, arm => arm.Curve)
            : [Arm(isTreated: true), Arm(isTreated: false)];
        showsRisk |= arms[0].HasCompetingEvents;
        string subject = showsRisk ? "incidence" : "survival";
        string title = curves[0].IsAdjusted
            ? $"Adjusted {subject} ({Naming.Acronym(finding.First.Estimand)})"
            : $"Crude {subject}, not adjusted";
        bool isWeighted = finding.First.Sample.Weights.Any(weight => weight is not (0 or 1));
        string time = ((ISurvivalResult)finding.First).Counts.TimeLabel;
        Figure figure = Draw(title, arms, time, showsRisk, isWeighted, finding.HasAugmentedCurves);
        if (curves.Length > 1)
        {
            figure.Note($"Pooled over {Display.Count(curves.Length)} completed data sets");
        }

        if (finding is { Several: null, First: RestrictedMeanResult restricted })
        {
            AddHorizon(figure, arms, restricted.Tau, finding.Effects[0].Estimate, showsRisk);
        }

        return figure;
    }

    /// <summary>The curve of all rows, or those of the groups.</summary>
    public static Figure Draw(KaplanMeierResult result, bool showsRisk) =>
        Draw([result], result.LogRank?.PValue, showsRisk);

    /// <summary>The same, pooled over the curves of completed data sets.</summary>
    public static Figure Draw(IReadOnlyList<KaplanMeierResult> fits, double? logRank, bool showsRisk)
    {
        KaplanMeierResult result = fits[0];
        CurveLine[] lines =
        [
            .. fits.SelectMany(fit => fit.Groups.DefaultIfEmpty(fit))
                .GroupBy(group => group.Level)
                .Select(same => new CurveLine(
                    same.First().Label, [.. same.Select(fit => fit.Curve)], result.ConfidenceLevel)),
        ];
        showsRisk |= result.Curve.HasCompetingEvents;
        bool isWeighted = result.Counts != result.WeightedCounts;
        Figure figure = Draw(showsRisk ? "Incidence" : "Survival", lines, result.TimeLabel, showsRisk, isWeighted);
        if (logRank is double pValue)
        {
            figure.Note($"Log-rank test{(result.Curve.HasCompetingEvents ? " of the cause-specific hazards" : "")}: "
                + Display.Test(pValue));
        }

        return figure;
    }

    private static Figure Draw(
        string title, CurveLine[] lines, string time, bool showsRisk, bool isWeighted, bool isAugmented = false)
    {
        var figure = new Figure(title, [.. lines.Select(line => line.Name), time, "τ"]);
        AtRiskPanel.Install(figure, lines, isWeighted ? "Number at risk, unweighted" : "Number at risk");
        bool hasBands = lines.Length <= MostBands;
        double highest = 0;
        double highestCurve = 0;
        for (int index = 0; index < lines.Length; index++)
        {
            var steps = new CurveSteps(lines[index], showsRisk);
            Coordinates[] band = hasBands ? steps.Band() : [];
            if (band.Length > 0)
            {
                figure.MoveToBack(figure.AddArea(band, Ink.Series[index].WithAlpha(0.18)));
            }

            Scatter line = figure.AddLine(steps.Line(), Ink.Series[index % Ink.Series.Length], 2);
            line.LinePattern = Ink.Patterns[index % Ink.Patterns.Length];
            line.LegendText = lines.Length == 1 ? "" : figure.Lettering.Shorten(lines[index].Name, LegendWidth);
            highest = band.Concat(steps.Line()).Select(point => point.Y).Append(highest).Max();
            highestCurve = steps.Line().Select(point => point.Y).Append(highestCurve).Max();
        }

        // The band about a first event can reach 1, and would flatten the curve of a rare outcome.
        highest = highestCurve > 0 ? Math.Min(highest, 2 * highestCurve) : highest;
        double lastTime = lines.Max(line => line.LastTime);
        figure.Axes.SetLimits(0, lastTime > 0 ? 1.02 * lastTime : 1, 0, 1.02 * (highest > 0 ? highest : 1));
        figure.XLabel(figure.Lettering.Shorten(time, LegendWidth));
        figure.YLabel(showsRisk ? "Cumulative incidence" : "Probability of no event");
        string estimator = (isAugmented ? "augmented " : "")
            + (lines[0].HasCompetingEvents ? "Aalen–Johansen" : "Kaplan–Meier");
        string bands = $"Pointwise {Display.Percent(lines[0].ConfidenceLevel)} bands";
        figure.Note(hasBands ? $"{bands} around {estimator} estimates" : $"{estimator} estimates");
        return figure;
    }

    private static void AddHorizon(Figure figure, CurveLine[] arms, double tau, double estimate, bool showsRisk)
    {
        double end = Math.Clamp(figure.Axes.Bottom.Max, 1.02 * tau, 1.5 * tau);
        figure.Axes.SetLimitsX(0, end);
        double Height(CurveLine arm, double time) => showsRisk ? arm.At(time).Risk : arm.At(time).Survival;

        // Hatching stays distinct from the bands, which cover much of the same area.
        int hatches = (int)Math.Ceiling(HatchesAcrossPlot * tau / end);
        foreach (double time in Enumerable.Range(1, hatches).Select(hatch => tau * hatch / hatches))
        {
            LinePlot hatch = figure.Add.Line(time, Height(arms[0], time), time, Height(arms[1], time));
            hatch.Color = Ink.Gray;
            hatch.LineWidth = 1;
            figure.MoveToBack(hatch);
        }

        figure.Add.VerticalLine(tau, 1.5f, Ink.Dark, LinePattern.Dotted).LegendText = $"τ = {Display.Plain(tau)}";
        double gained = arms[0].AreaTo(tau) - arms[1].AreaTo(tau);
        bool isTimeLost = arms[0].HasCompetingEvents;
        double area = isTimeLost ? -gained : gained;
        figure.Note(
            $"Hatched: the time that the treated {(isTimeLost ? "lose" : "gain")} by τ, {Display.Number(area)}");
        if (Math.Abs(area - estimate) > AreaTolerance * tau)
        {
            figure.Note($"That area is not the estimate, which is {Display.Number(estimate)}");
        }
    }
}
