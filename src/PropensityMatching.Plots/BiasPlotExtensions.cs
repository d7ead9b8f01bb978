using ScottPlot;

namespace PropensityMatching;

/// <summary>Plots of hidden bias: how much would overturn a result, and how much negative controls show.</summary>
public static class BiasPlotExtensions
{
    /// <summary>
    /// The range of the estimate and its limits against Γ, to just beyond the tipping points. Where only p is bounded,
    /// it draws that.
    /// </summary>
    /// <exception cref="ArgumentNullException">The analysis is null.</exception>
    public static Plot PlotBounds(this HiddenBiasAnalysis analysis)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        return analysis.PlotBounds(BoundsChart.SuitableRange(analysis));
    }

    /// <summary>The same up to a stated Γ.</summary>
    /// <exception cref="ArgumentNullException">The analysis is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The Γ is not from 1.001 to 1,000.</exception>
    public static Plot PlotBounds(this HiddenBiasAnalysis analysis, double largestGamma)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        return largestGamma is >= 1.001 and <= 1000
            ? BoundsChart.Draw(analysis, largestGamma, analysis.Effect.Name)
            : throw new ArgumentOutOfRangeException(
                nameof(largestGamma), largestGamma, "Γ must be from 1.001 to 1,000.");
    }

    /// <summary>
    /// The negative controls by estimate and standard error, with the regions in which p is above 0.05 before and
    /// after calibration.
    /// </summary>
    /// <param name="fitted">The empirical null.</param>
    /// <param name="effects">Effects of interest to mark, as they were before calibration.</param>
    /// <exception cref="ArgumentException">An argument is null, or an effect cannot be calibrated.</exception>
    public static Plot PlotControls(this EmpiricalNull fitted, params Effect[] effects)
    {
        ArgumentNullException.ThrowIfNull(fitted);
        ArgumentNullException.ThrowIfNull(effects);
        Array.ForEach(effects, effect => fitted.Calibrate(effect));
        return ControlsChart.Draw(fitted, effects);
    }
}
