using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>Both arms' survival curves with their bands.</summary>
internal static class SurvivalChart
{
    private const float ArmWidth = 520;
    private const int HatchesAcrossPlot = 130;
    private const double AreaTolerance = 1e-6;

    public static Figure Draw(HazardRatioResult result) => Draw(result, result.Curves);

    public static Figure Draw(RestrictedMeanResult result)
    {
        (SurvivalCurves curves, double tau) = (result.Curves, result.Tau);
        Figure figure = Draw(result, curves);
        double end = Math.Clamp(figure.Axes.Bottom.Max, 1.02 * tau, 1.5 * tau);
        figure.Axes.SetLimitsX(0, end);

        // Hatching stays distinct from the bands, which cover much of the same area.
        int hatches = (int)Math.Ceiling(HatchesAcrossPlot * tau / end);
        foreach (double time in Enumerable.Range(1, hatches).Select(hatch => tau * hatch / hatches))
        {
            LinePlot hatch = figure.Add.Line(
                time, curves.Treated.At(time).Survival, time, curves.Control.At(time).Survival);
            (hatch.Color, hatch.LineWidth) = (Ink.Gray, 1);
            figure.MoveToBack(hatch);
        }

        figure.Add.VerticalLine(tau, 1.5f, Ink.Dark, LinePattern.Dotted).LegendText = $"τ = {Display.Plain(tau)}";
        double area = new SurvivalSteps(curves.Treated).AreaTo(tau) - new SurvivalSteps(curves.Control).AreaTo(tau);
        figure.Note($"Hatched: the area between the curves to τ, treated minus control, {Display.Number(area)}");
        if (Math.Abs(area - result.Difference.Estimate) > AreaTolerance * tau)
        {
            figure.Note($"That area is not the estimate, which is {Display.Number(result.Difference.Estimate)}");
        }

        return figure;
    }

    private static Figure Draw(EffectResult result, SurvivalCurves curves)
    {
        string treated = Display.TreatedArm(result.Sample), control = Display.ControlArm(result.Sample);
        string title = curves.IsAdjusted
            ? $"Adjusted survival ({Display.Acronym(result.Estimand)})"
            : "Crude survival, not adjusted";
        var figure = new Figure(title, [treated, control, "τ"]);
        AddArm(figure, curves.Treated, treated, Ink.Blue, LinePattern.Solid);
        AddArm(figure, curves.Control, control, Ink.Vermilion, new LinePattern([7, 3], 0, "LongDashes"));
        figure.Axes.SetLimits(0, 1.02 * Math.Max(curves.Treated.LastTime, curves.Control.LastTime), 0, 1.02);
        figure.XLabel("Time");
        figure.YLabel("Probability of no event");
        figure.Note($"Pointwise {Display.Percent(result.Methods.ConfidenceLevel)} bands"
            + (curves.IsAdjusted ? ", with the weights taken as fixed" : ""));
        return figure;
    }

    private static void AddArm(Figure figure, SurvivalCurve curve, string name, Color color, LinePattern pattern)
    {
        var steps = new SurvivalSteps(curve);
        figure.MoveToBack(figure.AddArea(steps.Band(), color.WithAlpha(0.18)));
        Scatter line = figure.AddLine(steps.Line(), color, 2);
        (line.LinePattern, line.LegendText) = (pattern, figure.Lettering.Shorten(name, ArmWidth));
    }
}
