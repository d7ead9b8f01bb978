using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>Negative controls by their estimates and standard errors, over the region that calibration keeps.</summary>
internal static class ControlsChart
{
    private const int Steps = 16;
    private const double Critical = 1.959964;

    public static Figure Draw(EmpiricalNull fitted, Effect[] effects)
    {
        double Place(double value) => fitted.IsRatio ? Math.Log10(value) : value;
        Coordinates PointOf(Effect effect) =>
            new(Place(effect.Estimate), effect.StandardError / (fitted.IsRatio ? effect.Estimate : 1));

        Coordinates[] controls = [.. fitted.Controls.Select(PointOf)];
        Coordinates[] others = Array.ConvertAll(effects, PointOf);
        double top = 1.1 * controls.Concat(others).Max(point => point.Y);
        double[] errors =
            [.. Enumerable.Range(0, Steps + 1).Select(step => top * Math.Max(1e-6, (double)step / Steps))];

        // An estimate is kept if it lies as near the mean bias as a calibrated limit lies to its own estimate.
        double perUnit = fitted.IsRatio ? 1 / Math.Log(10) : 1;
        double ReachAt(double error)
        {
            double none = fitted.IsRatio ? 1 : 0;
            Effect calibrated = fitted.Calibrate(
                new Effect { IsRatio = fitted.IsRatio, Estimate = none, Lower = none, StandardError = error });
            return Place(calibrated.Upper) - Place(calibrated.Estimate);
        }

        double[] reaches = Array.ConvertAll(errors, ReachAt);
        IEnumerable<Coordinates> Edge(int side) =>
            errors.Zip(reaches, (error, reach) => new Coordinates((perUnit * fitted.Mean) + (side * reach), error));

        var figure = new Figure("Negative controls", []);
        figure.AddArea([.. Edge(-1), .. Edge(1).Reverse()], Ink.Blue.WithAlpha(0.18)).LegendText =
            "Calibrated p > 0.05";
        double usual = perUnit * Critical * top;
        Scatter funnel = figure.AddLine([new(-usual, top), new(0, 0), new(usual, top)], Ink.Gray, 1.5f);
        funnel.LinePattern = Ink.Patterns[1];
        funnel.LegendText = "Usual p = 0.05";
        figure.Add.VerticalLine(0, 1, Ink.Dark);
        figure.AddMarkers(controls, Ink.Blue, MarkerShape.OpenCircle).LegendText = "Controls";
        if (others.Length > 0)
        {
            figure.AddMarkers(others, Ink.Vermilion, MarkerShape.FilledDiamond).LegendText = "Of interest";
        }

        (double low, double high) = RoundNumbers.Around(
            controls.Concat(others).Concat(Edge(-1)).Concat(Edge(1)).Select(point => point.X).Append(0), 0.05);
        figure.Axes.SetLimits(low, high, 0, top);
        figure.XLabel(figure.Lettering.Shorten(fitted.Controls[0].Name, 520));
        figure.YLabel(fitted.IsRatio ? "Standard error of the logarithm" : "Standard error");
        if (fitted.IsRatio)
        {
            figure.Axes.Bottom.TickGenerator = new RatioTicks();
        }

        return figure;
    }
}
