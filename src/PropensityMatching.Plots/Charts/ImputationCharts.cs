using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace PropensityMatching;

/// <summary>Draws the rows that one column has in an imputation's diagnostics.</summary>
internal static class ImputationCharts
{
    private const float NameWidth = 300;
    private const int LevelHeight = 22;
    private const int FrameHeight = 170;
    private const int MostChains = 50;

    public static Figure OfValues(ImputedValues[] rows) => rows[0].Level is null ? OfNumbers(rows[0]) : OfLevels(rows);

    public static Figure OfChains(ImputedValues[] rows)
    {
        // Colours tell the levels apart, so only the commonest are drawn.
        ImputedValues[] shown = [.. rows.OrderByDescending(row => row.ImputedMean).Take(Ink.Series.Length)];
        Figure figure = NewFigure("Chains of the imputation", rows);
        foreach ((ImputedValues row, Color color) in shown.Zip(Ink.Series))
        {
            Scatter[] lines = [.. row.ChainMeans.Take(MostChains).Select(means => AddChain(figure, means, color))];
            lines[0].LegendText = figure.Lettering.Shorten(row.Level ?? "", NameWidth);
        }

        (double low, double high) =
            RoundNumbers.Around(shown.SelectMany(row => row.ChainMeans).SelectMany(means => means), 0.08);
        figure.Axes.SetLimits(0.5, rows[0].ChainMeans[0].Count + 0.5, low, high);
        figure.Axes.Bottom.TickGenerator = Figure.Ticks(pass => double.IsInteger(pass) ? Display.Plain(pass) : "");
        figure.XLabel("Iteration");
        figure.YLabel(rows[0].Level is null ? "Mean of the imputed values" : "Share of the imputed values");
        figure.Note($"A line for each of {Math.Min(MostChains, rows[0].ChainMeans.Count)} data sets"
            + (shown.Length < rows.Length ? $", in the {shown.Length} commonest levels" : ""));
        return figure;
    }

    private static Scatter AddChain(Figure figure, IReadOnlyList<double> means, Color color)
    {
        Coordinates[] points =
            [.. means.Select((mean, pass) => new Coordinates(pass + 1, mean)).Where(point => !double.IsNaN(point.Y))];
        return points.Length > 1
            ? figure.AddLine(points, color.WithAlpha(0.6), 1.5f)
            : figure.AddMarkers(points, color, MarkerShape.OpenCircle);
    }

    private static Figure OfNumbers(ImputedValues row)
    {
        double[] all = [.. row.Observed, .. row.Imputed];
        var bins = Bins.Covering(all.Min(), all.Max(), narrowestRange: all.Min() < all.Max() ? 0 : 1);
        double[] SharesOf(IReadOnlyList<double> values) =>
            values.Count == 0 ? new double[bins.Count] : bins.Shares(values.Select(value => (value, 1.0)));
        (double[] observed, double[] imputed) = (SharesOf(row.Observed), SharesOf(row.Imputed));

        Figure figure = NewFigure("Observed and imputed values", [row]);
        figure.AddArea(bins.Outline(observed, isTreated: true), Ink.Blue.WithAlpha(0.6)).LegendText = "Observed";
        figure.AddArea(bins.Outline(imputed, isTreated: false), Ink.Vermilion.WithAlpha(0.6)).LegendText = "Imputed";
        figure.Add.HorizontalLine(0, 1, Ink.Dark);
        double tallest = 1.08 * observed.Concat(imputed).Max();
        figure.Axes.SetLimits(bins.Edge(-0.5), bins.Edge(bins.Count + 0.5), -tallest, tallest);
        figure.Axes.Left.TickGenerator = Figure.Ticks(share => Display.Percent(Math.Abs(share)));
        figure.XLabel(figure.Lettering.Shorten(row.Column, NameWidth));
        figure.YLabel("Share of the values");
        return figure;
    }

    private static Figure OfLevels(ImputedValues[] rows)
    {
        Figure figure = NewFigure("Observed and imputed values", rows);
        Coordinates[] Points(Func<ImputedValues, double> share) =>
            [.. rows.Select((row, place) => new Coordinates(share(row), -place))];

        figure.AddMarkers(Points(row => row.ObservedMean), Ink.Blue, MarkerShape.FilledCircle).LegendText = "Observed";
        figure.AddMarkers(Points(row => row.ImputedMean), Ink.Vermilion, MarkerShape.OpenDiamond)
            .LegendText = "Imputed";
        figure.Axes.Left.TickGenerator = new NumericManual(
            [.. rows.Select((row, place) => new Tick(-place, figure.Lettering.Shorten(row.Level!, NameWidth)))]);
        figure.Axes.Bottom.TickGenerator = Figure.Ticks(Display.Percent);
        double largest = rows.Max(row => Math.Max(row.ObservedMean, row.ImputedMean));
        figure.Axes.SetLimits(-0.02 * largest, 1.1 * largest, 0.4 - rows.Length, 0.6);
        figure.Height = FrameHeight + (LevelHeight * Math.Max(rows.Length, 4));
        figure.XLabel("Share of the values");
        return figure;
    }

    private static Figure NewFigure(string title, ImputedValues[] rows)
    {
        var figure = new Figure(title, [rows[0].Column, .. rows.Select(row => row.Level).OfType<string>()]);
        figure.Note(figure.Lettering.Shorten(rows[0].Column, NameWidth));
        return figure;
    }
}
