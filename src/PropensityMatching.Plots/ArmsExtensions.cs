using ScottPlot;

namespace PropensityMatching;

/// <summary>The plots and the report of a comparison of several arms, pooled or not.</summary>
public static class ArmsExtensions
{
    /// <summary>Every arm's survival curve. Over three arms have no bands.</summary>
    /// <exception cref="ArgumentException">The result is null, or its outcome is not a time to an event.</exception>
    public static Plot PlotSurvival<TResult>(this ArmsResult<TResult> result)
        where TResult : class => DrawCurves(FindingOf(result), showsRisk: false);

    /// <summary>Every arm's cumulative incidence. Over three arms have no bands.</summary>
    /// <inheritdoc cref="PlotSurvival"/>
    public static Plot PlotIncidence<TResult>(this ArmsResult<TResult> result)
        where TResult : class => DrawCurves(FindingOf(result), showsRisk: true);

    /// <summary>The main effect in every pair, with intervals that hold for each alone, and the overall test.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotForest<TResult>(this ArmsResult<TResult> result)
        where TResult : class => result.PlotForest(simultaneous: false);

    /// <summary>The same, with intervals that hold for all pairs at once if so stated.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static Plot PlotForest<TResult>(this ArmsResult<TResult> result, bool simultaneous)
        where TResult : class => ArmsCharts.OfPairs(FindingOf(result).Several!, simultaneous);

    /// <summary>Each covariate's largest standardized difference over the pairs, before and after adjustment.</summary>
    /// <exception cref="ArgumentException">The result is null, or its study names no covariates.</exception>
    public static Plot PlotBalance<TResult>(this ArmsResult<TResult> result)
        where TResult : class => FindingOf(result) is { Balance.Covariates.Count: > 0, Several: { } several }
            ? ArmsCharts.OfBalance(several)
            : throw new ArgumentException(
                "The study names no covariates. Add some with Study.WithBalance.", nameof(result));

    /// <summary>The chance of each arm, as it is spread among the rows of every arm.</summary>
    /// <exception cref="ArgumentException">The result is null, or its adjustment uses no propensity score.</exception>
    public static Plot PlotOverlap<TResult>(this ArmsResult<TResult> result)
        where TResult : class => FindingOf(result).Several is { Arms: [{ Own.Scores.Count: > 0 }, ..] } several
            ? ArmsCharts.OfScores(several)
            : throw new ArgumentException(
                "The adjustment uses no propensity score, so there is no overlap to plot. Use PlotBalance.",
                nameof(result));

    /// <summary>The report, as the text of a page.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static string ToHtml<TResult>(this ArmsResult<TResult> result)
        where TResult : class => ReportOf(result).ToHtml();

    /// <inheritdoc cref="ReportExtensions.WriteReport(EffectResult, string)"/>
    public static void WriteReport<TResult>(this ArmsResult<TResult> result, string path)
        where TResult : class => ReportOf(result).Write(path);

    private static Finding FindingOf<TResult>(ArmsResult<TResult> result)
        where TResult : class
    {
        ArgumentNullException.ThrowIfNull(result);
        return Finding.OfArms(Finding.Of(result.Results[0]).Label, result);
    }

    private static StudyReport ReportOf<TResult>(ArmsResult<TResult> result)
        where TResult : class
    {
        Finding finding = FindingOf(result);
        return StudyReport.Of($"The effect of {finding.Labels.Of(result.Treatment)}")
            .WithOutcome(finding.Label, result);
    }

    private static Figure DrawCurves(Finding result, bool showsRisk) => result.First is ISurvivalResult
        ? SurvivalChart.Draw(result, showsRisk)
        : throw new ArgumentException(
            $"The {result.Methods.Effect} has no curves. They need an effect on a time to an event.", nameof(result));
}
