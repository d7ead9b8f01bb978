using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>
/// Contours of the bound under hidden confounding. A bound depends on the two associations only through the bounding
/// factor xy / (x + y − 1), so each contour is a hyperbola, drawn exactly from where it crosses the diagonal.
/// </summary>
internal static class ContourChart
{
    private const int MostContours = 9;
    private const int PointsOnBranch = 60;
    private const double LabelMargin = 0.14;
    private const double LeastLabelGap = 0.05;

    /// <summary>A range in which the zero line turns its corner well inside the plot.</summary>
    public static double SuitableRange(Sensitivity sensitivity) =>
        1 + Math.Max(0.1, 3 * (sensitivity.EValue.Estimate - 1));

    public static Figure Draw(Sensitivity sensitivity, double largest)
    {
        var figure = new Figure("Sensitivity to hidden confounding", []);
        figure.HideGrid();
        figure.Axes.SetLimits(1, largest + (LabelMargin * (largest - 1)), 1, largest);
        figure.XLabel("Association of the confounder with treatment (risk ratio)");
        figure.YLabel("Association with the outcome (mean ratio)");
        figure.Note($"Contours: the {(sensitivity.Difference >= 0 ? "lower" : "upper")} bound on a difference of "
            + $"{Display.Number(sensitivity.Difference)}, {Population(sensitivity.Target)}");
        AddLevels(figure, sensitivity, largest);

        EValue eValue = sensitivity.EValue;
        string limit = $"one-sided {Display.Percent(sensitivity.ConfidenceLevel)} limit";
        AddZeroLine(figure, "bound", eValue.Estimate, largest, Ink.Blue, LinePattern.Solid);
        AddZeroLine(figure, limit, eValue.ConfidenceLimit, largest, Ink.Vermilion, LinePattern.DenselyDashed);
        return figure;
    }

    public static string Population(SensitivityTarget target) => target switch
    {
        SensitivityTarget.MatchedSample => "in the matched sample",
        SensitivityTarget.Treated => "among the treated",
        SensitivityTarget.Controls => "among the controls",
        _ => "in the whole population",
    };

    private static void AddZeroLine(
        Figure figure, string name, double eValue, double largest, Color color, LinePattern pattern)
    {
        if (eValue > 1 && eValue < largest)
        {
            Scatter line = figure.AddLine(Contour(eValue, largest), color, 2.5f);
            line.LinePattern = pattern;
            line.LegendText = $"The {name} is zero (E-value {Display.Fixed(eValue, 2)})";
            return;
        }

        figure.Note(eValue switch
        {
            double.NaN => "No confidence limit",
            <= 1 => $"The {name} reaches zero without any confounding",
            _ => $"The {name} reaches zero beyond this range (E-value {Display.Fixed(eValue, 2)})",
        });
    }

    private static void AddLevels(Figure figure, Sensitivity sensitivity, double largest)
    {
        double observed = sensitivity.Difference;
        double farthest = sensitivity.Bound(largest, largest).Bound;
        double step = RoundNumbers.StepAtLeast(Math.Abs(observed - farthest) / MostContours);
        double gap = LeastLabelGap * (largest - 1);
        List<double> labelled = [1, largest];
        IEnumerable<double> levels =
            RoundNumbers.Multiples(step, Math.Min(observed, farthest), Math.Max(observed, farthest));
        foreach (double level in levels.OrderBy(Math.Abs))
        {
            Coordinates[] contour = Contour(DiagonalCrossing(sensitivity, level, largest), largest);
            if (labelled.TrueForAll(height => Math.Abs(height - contour[^1].Y) >= gap))
            {
                labelled.Add(contour[^1].Y);
                figure.AddLine(contour, Ink.Gray, 1);
                Text label = figure.Add.Text(Display.Brief(level), contour[^1]);
                label.LabelFontName = figure.Lettering.Family;
                label.LabelFontColor = Ink.Dark;
                label.LabelAlignment = Alignment.MiddleLeft;
                label.OffsetX = 5;
            }
        }
    }

    private static double DiagonalCrossing(Sensitivity sensitivity, double level, double largest)
    {
        double low = 1;
        double high = largest;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2;
            bool isShort = (sensitivity.Bound(middle, middle).Bound > level) == (sensitivity.Difference >= 0);
            if (isShort)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }

    // From the top edge to the right edge, with the points closest together at the corner.
    private static Coordinates[] Contour(double crossing, double largest)
    {
        double factor = crossing * crossing / ((2 * crossing) - 1);
        Coordinates[] branch = [.. Enumerable.Range(0, PointsOnBranch + 1)
            .Select(point => crossing + ((largest - crossing) * Math.Pow((double)point / PointsOnBranch, 2)))
            .Select(x => new Coordinates(x, factor * (x - 1) / (x - factor)))];
        return [.. branch.Skip(1).Reverse().Select(point => new Coordinates(point.Y, point.X)), .. branch];
    }
}
