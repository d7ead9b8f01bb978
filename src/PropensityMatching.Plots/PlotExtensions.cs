using ScottPlot;

namespace PropensityMatching;

/// <summary>Plots of samples and results. See also <see cref="ForestPlot"/>.</summary>
/// <remarks>Each call makes a new plot, which the caller may restyle. A plot is for one thread at a time.</remarks>
public static class PlotExtensions
{
    private const double NarrowestContourRange = 1.001;
    private const double WidestContourRange = 1e6;

    /// <summary>The Love plot: each covariate's standardized mean difference before and after adjustment.</summary>
    /// <remarks>Of more than 100 covariates it shows the 100 least balanced after adjustment, and says so.</remarks>
    /// <exception cref="ArgumentNullException">The sample is null.</exception>
    /// <exception cref="ArgumentException">The study names no covariates.</exception>
    public static Plot PlotBalance(this AdjustedSample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return DrawBalance(sample.Balance, nameof(sample));
    }

    /// <summary>The Love plot of a table, such as one from <see cref="AdjustedSample.BalanceWith"/>.</summary>
    /// <exception cref="ArgumentNullException">The table is null.</exception>
    /// <exception cref="ArgumentException">The table has no covariates.</exception>
    public static Plot PlotBalance(this BalanceTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return DrawBalance(table, nameof(table));
    }

    /// <summary>Each arm's histogram of the first propensity model's scores, before and after adjustment.</summary>
    /// <exception cref="ArgumentNullException">The sample is null.</exception>
    /// <exception cref="ArgumentException">The adjustment uses no propensity score.</exception>
    public static Plot PlotOverlap(this AdjustedSample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return sample.PropensityModels.Count > 0
            ? OverlapChart.Draw(sample)
            : throw new ArgumentException(
                "The adjustment uses no propensity score, so there is no overlap to plot. Use PlotBalance.",
                nameof(sample));
    }

    /// <summary>Both arms' survival curves with pointwise bands. The title says if they are crude.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotSurvival(this HazardRatioResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SurvivalChart.Draw(result);
    }

    /// <summary>
    /// Both arms' survival curves with pointwise bands, and the area between them up to the horizon. The plot says if
    /// the curves are crude, or if that area is not the estimate.
    /// </summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotSurvival(this RestrictedMeanResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SurvivalChart.Draw(result);
    }

    /// <summary>The differences in quantiles against their probabilities, with the pointwise band.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotQuantiles(this QuantileDifferenceResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return QuantileChart.Draw(result);
    }

    /// <summary>
    /// Contours of the bound over a confounder's two associations, with the lines where the bound and its confidence
    /// limit reach zero.
    /// </summary>
    /// <exception cref="ArgumentNullException">The sensitivity is null.</exception>
    public static Plot PlotContour(this Sensitivity sensitivity)
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        return ContourChart.Draw(sensitivity, ContourChart.SuitableRange(sensitivity));
    }

    /// <inheritdoc cref="PlotContour(Sensitivity)"/>
    /// <param name="sensitivity">The bounds.</param>
    /// <param name="largestAssociation">Where both associations end, from 1.001 to a million. They start at 1.</param>
    /// <exception cref="ArgumentOutOfRangeException">The association is out of range.</exception>
    public static Plot PlotContour(this Sensitivity sensitivity, double largestAssociation)
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        return largestAssociation is >= NarrowestContourRange and <= WidestContourRange
            ? ContourChart.Draw(sensitivity, largestAssociation)
            : throw new ArgumentOutOfRangeException(
                nameof(largestAssociation), largestAssociation, "The association must be from 1.001 to a million.");
    }

    /// <summary>Saves a plot at the size that its content needs, times its <see cref="Plot.ScaleFactor"/>.</summary>
    /// <param name="plot">The plot. One that this package did not make is saved at 720 by 480.</param>
    /// <param name="path">The file, ending in <c>.png</c> or <c>.svg</c>. An existing one is replaced.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The path has another ending.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(this Plot plot, string path)
    {
        ArgumentNullException.ThrowIfNull(plot);
        ArgumentNullException.ThrowIfNull(path);
        int width = (int)Math.Ceiling(plot.ScaleFactor * Figure.Width);
        int height = (int)Math.Ceiling(plot.ScaleFactor * ((plot as Figure)?.Height ?? Figure.UsualHeight));
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".PNG":
                SafeFile.Write(path, plot.GetImageBytes(width, height, ImageFormat.Png));
                break;
            case ".SVG":
                SafeFile.Write(path, SvgMarkup.Of(plot, width, height, idPrefix: "clip").ToString());
                break;
            default:
                throw new ArgumentException($"The path must end in .png or .svg, but is '{path}'.", nameof(path));
        }
    }

    private static Figure DrawBalance(BalanceTable table, string parameter) => table.Covariates.Count > 0
        ? BalanceChart.Draw(table)
        : throw new ArgumentException("The study names no covariates. Add some with Study.WithBalance.", parameter);
}
