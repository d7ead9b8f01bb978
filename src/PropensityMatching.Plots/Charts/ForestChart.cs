using ScottPlot;

namespace PropensityMatching;

/// <summary>Effects on one scale, a row each: the label, the interval, and the figures.</summary>
internal static class ForestChart
{
    private const float LabelWidth = 220;
    private const float MeasureWidth = 420;

    /// <summary>Draws labelled effects. Where their measures differ, the labels name them.</summary>
    public static Figure Draw((string Label, Effect Effect)[] rows, string? level)
    {
        Effect first = rows[0].Effect;
        bool isOneMeasure = rows.All(row => row.Effect.Name == first.Name);
        ForestRow[] lines = [.. rows.Select(row => new ForestRow(
            isOneMeasure || row.Label == row.Effect.Name ? row.Label : $"{row.Label}: {row.Effect.Name}",
            row.Effect,
            HasLimits(row.Effect) ? row.Effect.ToString() : $"{Display.Number(row.Effect.Estimate)} (no interval)"))];
        return Draw(lines, isOneMeasure ? first.Name : first.IsRatio ? "Ratio" : "Estimate", level);
    }

    /// <param name="rows">The lines, of which at least one has an effect.</param>
    /// <param name="measure">What the axis shows.</param>
    /// <param name="level">That of the intervals, if it is known.</param>
    public static Figure Draw(ForestRow[] rows, string measure, string? level)
    {
        Effect[] effects = [.. rows.Select(row => row.Effect).OfType<Effect>()];
        bool isRatio = effects[0].IsRatio;
        double Place(double value) => isRatio ? Math.Log10(value) : value;
        double[] alwaysShown = isRatio ? [0.99, 1.01] : [0];
        IEnumerable<double> values = effects.SelectMany(each => new[] { each.Estimate, each.Lower, each.Upper });
        (double low, double high) = RoundNumbers.Around(values.Concat(alwaysShown).Select(Place), 0.15);
        Coordinates At(double value, int row) => new(Math.Clamp(Place(value), low, high), RowTicks.PositionOf(row));

        var figure = new Figure("", rows.Select(row => row.Label).Append(measure));
        RowTicks.Install(figure, rows.Select(row => row.Label), LabelWidth);
        figure.HideGrid();
        figure.Add.VerticalLine(0, 1, Ink.Dark);
        List<Coordinates> estimates = [];
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].Effect is not { Estimate: not double.NaN } effect)
            {
                continue;
            }

            // An estimate that is off any axis, such as a ratio of zero, has its interval and no point.
            if (double.IsFinite(Place(effect.Estimate)))
            {
                estimates.Add(At(effect.Estimate, row));
            }

            if (HasLimits(effect))
            {
                figure.AddInterval(
                    At(effect.Lower, row),
                    At(effect.Upper, row),
                    isOpenBelow: double.IsInfinity(Place(effect.Lower)),
                    isOpenAbove: double.IsInfinity(effect.Upper));
            }
        }

        figure.AddMarkers([.. estimates], Ink.Blue, MarkerShape.FilledSquare);
        figure.Axes.SetLimitsX(low, high);
        if (isRatio)
        {
            figure.Axes.Bottom.TickGenerator = new RatioTicks();
        }

        figure.XLabel(figure.Lettering.Shorten(measure, MeasureWidth) + (isRatio ? " (log scale)" : ""));
        string intervals = level is null ? "Confidence intervals" : $"Confidence intervals: {level}";
        figure.Note(effects.Any(HasLimits) ? intervals : "No confidence intervals");
        AddFigures(figure, rows);
        return figure;
    }

    private static bool HasLimits(Effect effect) => !double.IsNaN(effect.Lower) && !double.IsNaN(effect.Upper);

    private static void AddFigures(Figure figure, ForestRow[] rows)
    {
        IYAxis right = figure.Axes.Right;
        right.TickGenerator = new RowTicks(Array.ConvertAll(rows, row => row.Figures));
        right.MajorTickStyle.Length = 0;
        right.TickLabelStyle.OffsetX = 4;
        figure.Axes.Left.MajorTickStyle.Length = 0;
        figure.Axes.Left.TickLabelStyle.OffsetX = -4;

        // The figures must stay beside their rows if the caller changes the limits.
        figure.RenderManager.PreRenderLock += (_, _) => right.Range.Set(figure.Axes.Left.Min, figure.Axes.Left.Max);
    }
}
