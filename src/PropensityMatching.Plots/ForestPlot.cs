using ScottPlot;

namespace PropensityMatching;

/// <summary>Sets several estimates side by side, in the order given.</summary>
/// <remarks>
/// Ratios go on a log axis, whose coordinates are base-10 logarithms. An arrow marks the open side of a one-sided
/// interval, and an estimate without limits is a point that says so.
/// </remarks>
public static class ForestPlot
{
    /// <summary>Plots the main effect of each result. Where their estimands differ, the labels name them.</summary>
    /// <param name="results">Each result with the label of its row.</param>
    /// <exception cref="ArgumentNullException">The array is null.</exception>
    /// <exception cref="ArgumentException">
    /// There are no results, one is null or has a blank label, their confidence levels differ, or some are ratios and
    /// some are not.
    /// </exception>
    public static Plot Of(params (string Label, EffectResult Result)[] results)
    {
        RequireLabelled(results, nameof(results));
        double[] levels = [.. results.Select(row => row.Result.Methods.ConfidenceLevel).Distinct()];
        if (levels.Length > 1)
        {
            throw new ArgumentException(
                $"Intervals at {string.Join(" and ", levels.Select(Display.Percent))} cannot be compared by their "
                + "length. Fit every result with the same confidence level.",
                nameof(results));
        }

        bool isOneEstimand = results.All(row => row.Result.Estimand == results[0].Result.Estimand);
        (string, Effect)[] effects = [.. results.Select(row => (
            isOneEstimand ? row.Label : $"{row.Label} ({Naming.Acronym(row.Result.Estimand)})",
            row.Result.Effects[0]))];
        RequireOneScale(effects, nameof(results));
        return ForestChart.Draw(effects, Display.Percent(levels[0]));
    }

    /// <summary>Plots chosen effects, such as risk ratios. Their confidence levels are not known or checked.</summary>
    /// <param name="effects">Each effect with the label of its row.</param>
    /// <exception cref="ArgumentNullException">The array is null.</exception>
    /// <exception cref="ArgumentException">
    /// There are no effects, one is null or has a blank label, or some are ratios and some are not.
    /// </exception>
    public static Plot Of(params (string Label, Effect Effect)[] effects)
    {
        RequireLabelled(effects, nameof(effects));
        RequireOneScale(effects, nameof(effects));
        return ForestChart.Draw(effects, level: null);
    }

    private static void RequireLabelled<T>((string Label, T Value)[] rows, string parameter)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(rows, parameter);
        if (rows.Length == 0)
        {
            throw new ArgumentException("A forest plot needs at least one row.", parameter);
        }

        int faulty = Array.FindIndex(rows, row => string.IsNullOrWhiteSpace(row.Label) || row.Value is null);
        if (faulty >= 0)
        {
            string fault = rows[faulty].Value is null ? "is null" : "has a blank label";
            throw new ArgumentException($"Row {Display.Count(faulty + 1)} of the forest plot {fault}.", parameter);
        }
    }

    private static void RequireOneScale((string Label, Effect Effect)[] rows, string parameter)
    {
        ILookup<bool, string> labels = rows.ToLookup(row => row.Effect.IsRatio, row => row.Label);
        if (labels.Count > 1)
        {
            throw new ArgumentException(
                $"'{labels[true].First()}' is a ratio and '{labels[false].First()}' is not, so they cannot share an "
                + "axis. Plot ratios and differences apart.",
                parameter);
        }
    }
}
