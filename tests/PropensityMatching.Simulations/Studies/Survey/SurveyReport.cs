using MathNet.Numerics.Statistics;
using static PropensityMatching.Simulations.SurveyStudy;

namespace PropensityMatching.Simulations;

/// <summary>The survey study's part of the page.</summary>
internal sealed class SurveyReport(StudyResults results)
{
    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison(figures.Select(Compare), Causes());
        string summary = $"{comparison.Counts} The paper's populations are other random draws, and R sides with us "
            + "against its jackknife tables. For weighting and score regression, the full jackknife covers "
            + $"{Coverages("jackknife", "IPTW", "PSRA")}, and Sitter's bootstrap "
            + $"{Coverages("bootstrap", "IPTW", "PSRA")}.";
        return new Section("Clustered surveys", summary, $"""
            Lee, Yang and Rui, Tables 1 to 8. The estimates use the paper's {PaperSamples:N0} samples of 5,000 from each
            population. The variance methods use {ReplicatedSamples} samples, not {PaperSamples:N0}, and the bootstraps
            the paper's {Replicates} replicates. MAT is `GreedyPairs`, STRAT10 `Stratification(10)`, IPTW `Weighting`
            and PSRA `ScoreRegression`, all for the ATT. The score ignores the survey weight (PS1), is weighted by it
            (PS2), or takes it as a covariate (PS3). Only Sitter's bootstrap is told the sampling fraction of clusters.
            Biases are in percent. Coverage is that of the percentile interval, and normal coverage that of ±1.96
            standard errors. That bootstrap's variance is low for IPTW and PSRA, in the paper too: its
            finite-population correction leaves out the sampling within clusters.
            "In R" refers to `Checks/survey.R`, which draws and fits its own POP1 without the library:
            500 samples, 30 of them with jackknives.

            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method[..3]}<br>{figure.Statistic}")}
            """);
    }

    private static string EstimatorOf(PublishedFigure figure) => figure.Method.Split(' ')[1];

    private static bool IsOfEstimates(PublishedFigure figure) => figure.Table is "1 and 2" or "3";

    private static PublishedFigure Calipered(PublishedFigure figure) =>
        EstimatorOf(figure) is "MAT1:1" or "MAT1:3" ? figure with { Method = figure.Method + WithCaliper } : figure;

    private static string TitleOf(string table) => table switch
    {
        "1 and 2" => "Tables 1 and 2, the estimates",
        "3" => "Table 3, less the variances that repeat Table 2",
        "4" => "Table 4, full jackknife",
        "5" => "Table 5, shortcut jackknife",
        "8" => "Table 8, shortcut bootstrap",
        _ => "Tables 6 and 7, Sitter's bootstrap",
    };

    private static string RowOf(PublishedFigure figure) => $"{figure.Scenario} {EstimatorOf(figure)}";

    private Cause[] Causes() =>
    [
        new(
            "The paper's matching behaves as if it had a caliper",
            """
            It does not say how it matches. Our pairs have none, so the highest scores get poor partners. With a
            caliper of 0.2 standard deviations of the logit, these biases agree, on our population or on its redraws.
            """,
            figure => IsOfEstimates(figure)
                && (EstimatorOf(figure), figure.Statistic)
                    is ("MAT1:1", "relative bias") or ("MAT1:3", "mean squared error")
                && (!Compare(Calipered(figure)).IsMarked || IsAmongRedraws(Calipered(figure)))),
        new(
            "The paper's score regression behaves as if it also had the IPTW weights",
            """
            Its text gives it the survey weight alone, as the library does, yet its figures track those of IPTW. In R,
            the variance under PS2 is 0.0063 as described, 0.0154 with both weights, and 0.0172 for IPTW. The bias
            goes from −1.0% to 0.1%, and the excess of a variance that holds the score fixed from 1,446% to 618%.
            """,
            figure => EstimatorOf(figure) == "PSRA" && (IsOfEstimates(figure) || figure.Table == "8")),
        new(
            "Each population is one random draw",
            $"""
            The Monte Carlo error leaves that out. We drew each population {Redraws} more times, with {RedrawSamples}
            samples from each, and these published figures lie within three standard deviations of the mean over
            those draws (with the caliper, for matching).
            """,
            figure => IsOfEstimates(figure) && IsAmongRedraws(Calipered(figure))),
        new(
            "The paper's POP1 and POP2 give larger variances than our draws explain",
            $"""
            For IPTW under PS1 it has 0.050 on POP1, where our redraws have {RedrawnVariances("POP1", "PS1 IPTW")} and R
            has 0.033. Its two draws may simply be unusual ones.
            """,
            figure => IsOfEstimates(figure) && figure is { Scenario: "POP1" or "POP2", Statistic: not "relative bias" }
                && Compare(Calipered(figure)).Ours.Value < figure.Value) { IsEstablished = false },
        new(
            "Table 5 does not reproduce, and we do not know what was computed",
            """
            With the score held fixed, the gain from estimating it is lost and the variance is overstated. For IPTW
            under PS2, the paper's own Table 8 has it 685% too high, where Table 5 has it 54% too low. In R the
            shortcut jackknife is 246% (PS1) and 571% (PS2) too high, much like ours.
            """,
            figure => figure.Table == "5") { IsEstablished = false },
        new(
            "Table 4 does not reproduce for an unweighted score",
            """
            Under PS1 and PS3 the paper's full jackknife is about 50% too high for IPTW and PSRA, and within 4 points
            of its shortcut, as if the score had not been refitted. In R, under PS1, it is 0% and 8% too high.
            """,
            figure => figure.Table == "4" && EstimatorOf(figure) is "IPTW" or "PSRA") { IsEstablished = false },
    ];

    private bool IsAmongRedraws(PublishedFigure figure)
    {
        (double mean, double deviation) = Enumerable.Range(1, Redraws)
            .Select(redraw => Compare(figure with { Scenario = RedrawOf(figure.Scenario, redraw) }).Ours.Value)
            .MeanStandardDeviation();
        return Math.Abs(figure.Value - mean) <= 3 * deviation;
    }

    private string RedrawnVariances(string population, string method)
    {
        double[] variances =
            [.. Enumerable.Range(1, Redraws).Select(redraw => results[RedrawOf(population, redraw), method].Variance)];
        return $"{variances.Min():F3} to {variances.Max():F3}";
    }

    private string Coverages(string variance, params string[] estimators) => Markdown.PercentRange(
        from tally in results.Tallies
        where estimators.Any(estimator => tally.Method[4..] == $"{estimator} {variance}")
        select tally.Coverage);

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];

        Measurement Percent(double share) =>
            Measurement.Share(tally, share, figure.Value / 100, PaperSamples).Times(100);

        // The true variance comes from the run without replicates, which has the most samples.
        Tally Estimates() => results[figure.Scenario, $"{figure.Method[..3]} {EstimatorOf(figure)}"];

        Measurement ours = figure.Statistic switch
        {
            "relative bias" => Measurement.PercentBias(tally),
            "variance" => Measurement.VarianceOfEstimates(tally),
            "mean squared error" => Measurement.MeanSquaredError(tally),
            "bias of variance" =>
                Measurement.MeanVarianceEstimate(tally).PercentAbove(Measurement.VarianceOfEstimates(Estimates())),
            "coverage" => Percent(tally.Coverage),
            _ => Percent(tally.NormalCoverage),
        };
        return new Cell(figure, ours, PaperSamples);
    }
}
