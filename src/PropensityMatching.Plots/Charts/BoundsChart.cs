using ScottPlot;

namespace PropensityMatching;

/// <summary>The bounds under hidden bias against Γ, or the bound on p where only that is known.</summary>
internal static class BoundsChart
{
    private const int Steps = 12;
    private const double WidestRange = 20;

    /// <summary>A little beyond the last tipping point.</summary>
    public static double SuitableRange(HiddenBiasAnalysis bias) =>
        Math.Clamp(1 + (1.3 * (bias.EstimateTippingPoint - 1)), 1.5, WidestRange);

    /// <param name="bias">The analysis.</param>
    /// <param name="largestGamma">Where the axis ends.</param>
    /// <param name="measure">What the effect is called.</param>
    /// <param name="factor">What a difference is multiplied by to be shown.</param>
    public static Figure Draw(HiddenBiasAnalysis bias, double largestGamma, string measure, double factor = 1)
    {
        HiddenBiasBounds[] bounds =
            [.. Enumerable.Range(0, Steps + 1).Select(step => bias.At(Math.Pow(largestGamma, (double)step / Steps)))];
        var figure = new Figure("Bounds under hidden bias", [measure, "Γ"]);
        if (double.IsNaN(bounds[0].Least))
        {
            DrawPValues(figure, bounds, 1 - bias.ConfidenceLevel);
        }
        else
        {
            DrawRanges(figure, bias, bounds, value => bias.Effect.IsRatio ? Math.Log10(value) : factor * value);
            figure.YLabel(figure.Lettering.Shorten(measure, 330));
        }

        if (bias.IntervalTippingPoint is > 1 and var tipping && tipping <= largestGamma)
        {
            figure.Add.VerticalLine(tipping, 1.5f, Ink.Vermilion, LinePattern.Dotted).LegendText =
                $"Tipping point, Γ = {Display.Fixed(tipping, 2)}";
        }

        figure.Axes.SetLimitsX(1, largestGamma);
        figure.XLabel("Γ, the most by which hidden bias changes the odds of treatment");
        figure.Note(bias.Model.Split(':')[0]);
        return figure;
    }

    private static void DrawPValues(Figure figure, HiddenBiasBounds[] bounds, double level)
    {
        figure.Add.HorizontalLine(level, 1, Ink.Dark);
        figure.AddLine([.. bounds.Select(each => new Coordinates(each.Gamma, each.PValue))], Ink.Blue, 2);
        figure.Axes.SetLimitsY(0, 1.02);
        figure.YLabel("The largest that p could be");
    }

    private static void DrawRanges(
        Figure figure, HiddenBiasAnalysis bias, HiddenBiasBounds[] bounds, Func<double, double> place)
    {
        (double low, double high) = RoundNumbers.Around(
            bounds.SelectMany(each => new[] { each.Lower, each.Least, each.Greatest, each.Upper })
                .Select(place).Append(0),
            0.05);
        void AddBand(
            Func<HiddenBiasBounds, double> below, Func<HiddenBiasBounds, double> above, double shade, string name)
        {
            IEnumerable<Coordinates> Along(Func<HiddenBiasBounds, double> value) =>
                bounds.Select(each => new Coordinates(each.Gamma, Math.Clamp(place(value(each)), low, high)));
            figure.AddArea([.. Along(below), .. Along(above).Reverse()], Ink.Blue.WithAlpha(shade)).LegendText = name;
        }

        if (!double.IsNaN(bounds[0].Lower))
        {
            AddBand(each => each.Lower, each => each.Upper, 0.18, $"{Display.Percent(bias.ConfidenceLevel)} limits");
        }

        AddBand(each => each.Least, each => each.Greatest, 0.45, "Range of the estimate");
        figure.Add.HorizontalLine(0, 1, Ink.Dark);
        figure.Axes.SetLimitsY(low, high);
        if (bias.Effect.IsRatio)
        {
            figure.Axes.Left.TickGenerator = new RatioTicks();
        }
    }
}
