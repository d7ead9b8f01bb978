using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>The differences in quantiles against their probabilities, with the pointwise band.</summary>
internal static class QuantileChart
{
    private const int MostMarkedPoints = 25;
    private const float DescriptionWidth = 500;

    public static Figure Draw(Finding finding)
    {
        var result = (QuantileDifferenceResult)finding.First;
        Effect[] differences = [.. result.Differences.Select(effect => finding.EffectNamed(effect.Name)!)];
        (double At, Effect Effect)[] points = [.. result.Probabilities.Zip(differences).OrderBy(point => point.First)];
        (double low, double high) = RoundNumbers.Around(
            differences.SelectMany(effect => new[] { effect.Estimate, effect.Lower, effect.Upper, 0 }), 0.12);
        Coordinates[] Along(Func<Effect, double> value) =>
            [.. points.Select(point => new Coordinates(point.At, Math.Clamp(value(point.Effect), low, high)))];
        Coordinates[] estimates = Along(effect => effect.Estimate);
        Coordinates[] lower = Along(effect => effect.Lower);
        Coordinates[] upper = Along(effect => effect.Upper);
        bool hasLimits = !lower.Concat(upper).Any(limit => double.IsNaN(limit.Y));

        string description = $"The {finding.Labels.Relabel(result.Methods.Effect)}";
        var figure = new Figure($"Quantile effects ({Naming.Acronym(result.Estimand)})", [description]);
        figure.Add.HorizontalLine(0, 1, Ink.Dark);
        if (hasLimits && points.Length > 1)
        {
            figure.AddArea([.. upper, .. Enumerable.Reverse(lower)], Ink.Blue.WithAlpha(0.18));
        }

        // The band between the probabilities is interpolated, so the intervals that were computed are marked.
        bool isMarked = points.Length <= MostMarkedPoints;
        for (int index = 0; hasLimits && isMarked && index < points.Length; index++)
        {
            Effect effect = points[index].Effect;
            figure.AddInterval(
                lower[index], upper[index], double.IsInfinity(effect.Lower), double.IsInfinity(effect.Upper));
        }

        Scatter line = figure.AddLine(estimates, Ink.Blue, 2);
        line.MarkerShape = MarkerShape.FilledCircle;
        line.MarkerSize = isMarked ? 9 : 0;
        figure.Axes.SetLimits(0, 1, low, high);
        figure.XLabel("Probability");
        figure.YLabel("Treated quantile minus control quantile");
        figure.Note(figure.Lettering.Shorten(description, DescriptionWidth));
        figure.Note(hasLimits ? $"Pointwise {Display.Level(result.Methods)} intervals" : "No confidence intervals");
        return figure;
    }
}
