using System.Text;
using ScottPlot;

namespace PropensityMatching;

/// <summary>
/// Plots of samples and results. See also <see cref="ForestPlot"/> and <see cref="CurvePlotExtensions"/>.
/// </summary>
/// <remarks>Each call makes a new plot, which the caller may restyle. A plot is for one thread at a time.</remarks>
public static class PlotExtensions
{
    private const double NarrowestContourRange = 1.001;
    private const double WidestContourRange = 1e6;

    /// <summary>The Love plot: each covariate's standardized mean difference before and after adjustment.</summary>
    /// <remarks>
    /// They are sorted by their imbalance before. Of more than 100 it shows the 100 least balanced after, and says so.
    /// </remarks>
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

    /// <summary>The Love plot with a series for each design that could be fitted.</summary>
    /// <exception cref="ArgumentException">The comparison is null, or has none to draw or more than six.</exception>
    public static Plot PlotBalance(this DesignComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return DesignsChart.Drawable(comparison) is { Length: > 0 and <= DesignsChart.MostDesigns } designs
            ? DesignsChart.Draw(designs)
            : throw new ArgumentException(
                $"One plot takes from 1 to {DesignsChart.MostDesigns} designs that were fitted and name covariates.",
                nameof(comparison));
    }

    /// <summary>Each arm's histogram of the first propensity model's scores, before and after adjustment.</summary>
    /// <exception cref="ArgumentNullException">The sample is null.</exception>
    /// <exception cref="ArgumentException">The adjustment uses no propensity score.</exception>
    public static Plot PlotOverlap(this AdjustedSample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return sample.PropensityModels.Count > 0
            ? MirroredHistograms.OfScores([sample])
            : throw new ArgumentException(
                "The adjustment uses no propensity score, so there is no overlap to plot. Use PlotBalance.",
                nameof(sample));
    }

    /// <summary>Each arm's histogram of the adjusted weights, relative to their mean, on a log axis.</summary>
    /// <exception cref="ArgumentNullException">The sample is null.</exception>
    public static Plot PlotWeights(this AdjustedSample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return MirroredHistograms.OfWeights([sample]);
    }

    /// <summary>The forest plot of the main effect in each level, with the test of interaction.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotForest<TResult>(this SubgroupResult<TResult> result)
        where TResult : class
    {
        ArgumentNullException.ThrowIfNull(result);
        var subgroups = Subgroups.Of(outcome: null, result);
        Comparison first = subgroups.Comparisons[0];
        return ForestChart.Draw([.. subgroups.ForestRows], first.Title, Display.Level(first.Finding.Methods));
    }

    /// <summary>Both arms' survival curves, with bands and numbers at risk. The title says if they are crude.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotSurvival(this HazardRatioResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SurvivalChart.Draw(Finding.Of(result), showsRisk: false);
    }

    /// <summary>
    /// Both arms' survival curves with pointwise bands, and the area between them up to the horizon. The plot says if
    /// the curves are crude, or if that area is not the estimate.
    /// </summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotSurvival(this RestrictedMeanResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SurvivalChart.Draw(Finding.Of(result), showsRisk: false);
    }

    /// <summary>The differences in quantiles against their probabilities, with the pointwise band.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotQuantiles(this QuantileDifferenceResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return QuantileChart.Draw(Finding.Of(result));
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
    /// <param name="path">The file, ending in <c>.png</c> or <c>.svg</c>. It is replaced only on success.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The path has another ending.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(this Plot plot, string path)
    {
        ArgumentNullException.ThrowIfNull(plot);
        ArgumentNullException.ThrowIfNull(path);
        int width = (int)Math.Ceiling(plot.ScaleFactor * Figure.Width);
        int height = (int)Math.Ceiling(plot.ScaleFactor * ((plot as Figure)?.Height ?? Figure.UsualHeight));
        byte[] content = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => plot.GetImageBytes(width, height, ImageFormat.Png),
            ".SVG" => Encoding.UTF8.GetBytes(SvgMarkup.Of(plot, width, height, idPrefix: "clip").ToString()),
            _ => throw new ArgumentException($"The path must end in .png or .svg, but is '{path}'.", nameof(path)),
        };
        SafeFile.Write(path, stream => stream.Write(content));
    }

    private static Figure DrawBalance(BalanceTable table, string parameter) => table.Covariates.Count > 0
        ? BalanceChart.Draw(table)
        : throw new ArgumentException("The study names no covariates. Add some with Study.WithBalance.", parameter);
}
