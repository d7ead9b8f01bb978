using ScottPlot;

namespace PropensityMatching;

/// <summary>The Love plot: standardized differences before and after adjustment, the largest before on top.</summary>
internal static class BalanceChart
{
    public const double Threshold = 0.1;

    private const int MostCovariates = 100;
    private const float NameWidth = 270;

    public static Figure Draw(BalanceTable table, string difference = "Treated minus control")
    {
        CovariateBalance[] shown = [.. table.LeastBalanced(MostCovariates).OrderByDescending(ImbalanceBefore)];
        double[] before = [.. shown.Select(covariate => covariate.Before.StandardizedDifference)];
        double[] after = [.. shown.Select(covariate => covariate.After.StandardizedDifference)];

        var figure = new Figure("Covariate balance", shown.Select(covariate => covariate.Label));
        RowTicks.Install(figure, shown.Select(Label), NameWidth);
        figure.XLabel($"Standardized mean difference ({Naming.Denominator(table.Denominator)})");
        figure.Add.VerticalLine(-Threshold, 1, Ink.Gray, LinePattern.DenselyDashed);
        figure.Add.VerticalLine(Threshold, 1, Ink.Gray, LinePattern.DenselyDashed);

        // A solid line comes last: dashes would carry over to the markers, and Skia's SVG writer would complain aloud.
        figure.Add.VerticalLine(0, 1, Ink.Dark);
        figure.AddMarkers(Points(before), Ink.Vermilion, MarkerShape.OpenCircle).LegendText = "Before adjustment";
        figure.AddMarkers(Points(after), Ink.Blue, MarkerShape.FilledDiamond).LegendText = "After adjustment";
        (double low, double high) = RoundNumbers.Around([.. before, .. after, -Threshold, Threshold], 0.07);
        figure.Axes.SetLimitsX(low, high);

        figure.Note($"{difference}; dashed lines at ±{Display.Plain(Threshold)}");
        if (shown.Length < table.Covariates.Count)
        {
            figure.Note($"The {Display.Count(shown.Length)} least balanced of {Display.Count(table.Covariates.Count)}");
        }

        if (before.SequenceEqual(after))
        {
            figure.Note("The weights leave every difference as it was");
        }

        return figure;
    }

    private static double ImbalanceBefore(CovariateBalance covariate) =>
        double.IsNaN(covariate.Before.StandardizedDifference)
            ? double.PositiveInfinity
            : Math.Abs(covariate.Before.StandardizedDifference);

    // A covariate that separates the arms has no point to draw, and an empty row would pass for a balanced one.
    private static string Label(CovariateBalance covariate) =>
        double.IsFinite(covariate.Before.StandardizedDifference + covariate.After.StandardizedDifference)
            ? covariate.Label
            : $"{covariate.Label} (not finite)";

    private static Coordinates[] Points(double[] differences) => [.. differences
        .Select((difference, row) => new Coordinates(difference, RowTicks.PositionOf(row)))
        .Where(point => double.IsFinite(point.X))];
}
