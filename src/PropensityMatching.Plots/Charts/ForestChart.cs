using ScottPlot;

namespace PropensityMatching;

/// <summary>Effects of one kind, a row each: the label, the interval, and the figures.</summary>
internal static class ForestChart
{
    private const float LabelWidth = 200;

    /// <summary>Draws the rows; <paramref name="level"/> is that of their intervals, if it is known.</summary>
    public static Figure Draw((string Label, Effect Effect)[] rows, string? level)
    {
        Effect[] effects = [.. rows.Select(row => row.Effect)];
        (bool isRatio, bool isOneMeasure) = (effects[0].IsRatio, effects.All(effect => effect.Name == effects[0].Name));
        double Place(double value) => isRatio ? Math.Log10(value) : value;
        double[] alwaysShown = isRatio ? [0.99, 1.01] : [0];
        IEnumerable<double> values = effects.SelectMany(each => new[] { each.Estimate, each.Lower, each.Upper });
        (double low, double high) = RoundNumbers.Around(values.Concat(alwaysShown).Select(Place), 0.15);
        Coordinates At(double value, int row) => new(Math.Clamp(Place(value), low, high), RowTicks.PositionOf(row));

        string[] labels = [.. rows.Select(row =>
            isOneMeasure || row.Label == row.Effect.Name ? row.Label : $"{row.Label}: {row.Effect.Name}")];
        var figure = new Figure("", labels);
        RowTicks.Install(figure, labels, LabelWidth);
        figure.HideGrid();
        figure.Add.VerticalLine(0, 1, Ink.Dark);
        for (int row = 0; row < effects.Length; row++)
        {
            (double lower, double upper) = (effects[row].Lower, effects[row].Upper);
            if (HasLimits(effects[row]))
            {
                figure.AddInterval(
                    At(lower, row), At(upper, row), double.IsInfinity(Place(lower)), double.IsInfinity(upper));
            }
        }

        Coordinates[] estimates = [.. effects.Select((effect, row) => At(effect.Estimate, row))];
        figure.AddMarkers(estimates, Ink.Blue, MarkerShape.FilledSquare);
        figure.Axes.SetLimitsX(low, high);
        if (isRatio)
        {
            figure.Axes.Bottom.TickGenerator = new RatioTicks();
        }

        string measure = isOneMeasure ? effects[0].Name : isRatio ? "Ratio" : "Estimate";
        figure.XLabel(isRatio ? $"{measure} (log scale)" : measure);
        string intervals = level is null ? "Confidence intervals" : $"Confidence intervals: {level}";
        figure.Note(effects.Any(HasLimits) ? intervals : "No confidence intervals");
        AddFigures(figure, effects);
        return figure;
    }

    private static bool HasLimits(Effect effect) => !double.IsNaN(effect.Lower) && !double.IsNaN(effect.Upper);

    private static void AddFigures(Figure figure, Effect[] effects)
    {
        IYAxis right = figure.Axes.Right;
        right.TickGenerator = new RowTicks([.. effects.Select(effect =>
            HasLimits(effect) ? effect.ToString() : $"{Display.Number(effect.Estimate)} (no interval)")]);
        (right.MajorTickStyle.Length, right.TickLabelStyle.OffsetX) = (0, 4);

        // The figures must stay beside their rows if the caller changes the limits.
        figure.RenderManager.PreRenderLock += (_, _) => right.Range.Set(figure.Axes.Left.Min, figure.Axes.Left.Max);
    }
}
