using ScottPlot;

namespace PropensityMatching;

/// <summary>Plots of survival and of incidence, each with pointwise bands and a table of the numbers at risk.</summary>
/// <remarks>
/// With competing events every one of them draws the incidence, since one minus an incidence is no survival. The
/// numbers at risk stand below the ticks of the time axis, and follow any change to its limits.
/// </remarks>
public static class CurvePlotExtensions
{
    /// <summary>Both arms' survival curves. The title says if they are crude.</summary>
    /// <exception cref="ArgumentException">The result is null, or is not one of the library's.</exception>
    public static Plot PlotSurvival(this ISurvivalResult result) =>
        SurvivalChart.Draw(FindingOf(result), showsRisk: false);

    /// <summary>Both arms' cumulative incidence. The title says if it is crude.</summary>
    /// <inheritdoc cref="PlotSurvival(ISurvivalResult)"/>
    public static Plot PlotIncidence(this ISurvivalResult result) =>
        SurvivalChart.Draw(FindingOf(result), showsRisk: true);

    /// <summary>Both arms' survival curves, pooled over the completed data sets.</summary>
    /// <exception cref="ArgumentException">The result is null, or its outcome is not a time to an event.</exception>
    public static Plot PlotSurvival(this PooledResult result) =>
        SurvivalChart.Draw(FindingOf(result), showsRisk: false);

    /// <summary>Both arms' cumulative incidence, pooled over the completed data sets.</summary>
    /// <inheritdoc cref="PlotSurvival(PooledResult)"/>
    public static Plot PlotIncidence(this PooledResult result) =>
        SurvivalChart.Draw(FindingOf(result), showsRisk: true);

    /// <summary>The survival curve of all rows, or of each group. Over three groups have no bands.</summary>
    /// <exception cref="ArgumentException">The result is null, or has more than eight groups.</exception>
    public static Plot PlotSurvival(this KaplanMeierResult result) =>
        SurvivalChart.Draw(Checked(result), showsRisk: false);

    /// <summary>The cumulative incidence in all rows, or in each group. Over three groups have no bands.</summary>
    /// <inheritdoc cref="PlotSurvival(KaplanMeierResult)"/>
    public static Plot PlotIncidence(this KaplanMeierResult result) =>
        SurvivalChart.Draw(Checked(result), showsRisk: true);

    private static Finding FindingOf(object result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Finding finding = result is EffectResult or PooledResult
            ? Finding.Of(result)
            : throw new ArgumentException(
                $"A {result.GetType().Name} is not a result of this library.", nameof(result));
        return finding.First is ISurvivalResult
            ? finding
            : throw new ArgumentException(
                $"The {finding.Methods.Effect} has no curves. They need an effect on a time to an event.",
                nameof(result));
    }

    private static KaplanMeierResult Checked(KaplanMeierResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Groups.Count <= Ink.Series.Length
            ? result
            : throw new ArgumentException(
                $"One plot tells at most {Ink.Series.Length} curves apart, and there are "
                    + $"{Display.Count(result.Groups.Count)} groups. Merge them, or plot each of Groups on its own.",
                nameof(result));
    }
}
