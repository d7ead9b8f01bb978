using static PropensityMatching.Simulations.SurveyEstimators;
using static PropensityMatching.Simulations.SurveyStudy;

namespace PropensityMatching.Simulations;

/// <summary>The survey study's page.</summary>
internal sealed class SurveyReport(StudyResults results)
{
    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison([.. figures.Select(Compare)]);
        string summary = $"{comparison.Counts} For weighting and score regression, the full jackknife covers "
            + $"{Coverages("jackknife")}, and Sitter's bootstrap {Coverages("bootstrap")}.";
        return new Section("Lee, Yang and Rui: clustered surveys", summary, $"""
            Lee, Yang and Rui, Tables 1 to 8. The estimates use the paper's {PaperSamples:N0} samples of 5,000 from each
            population. The variance methods use {ReplicatedSamples} samples, not {PaperSamples:N0}, and the bootstraps
            the paper's {Replicates} replicates. MAT is `GreedyPairs`, STRAT10 `Stratification(10)`, IPTW `Weighting`
            and PSRA `ScoreRegression`, all for the ATT. The score ignores the survey weight (PS1), is weighted by it
            (PS2), or takes it as a covariate (PS3). Only Sitter's bootstrap is told the sampling fraction of clusters.
            Biases are in percent. Coverage is that of the percentile interval, and normal coverage that of ±1.96
            standard errors. That bootstrap's variance is low for IPTW and PSRA, in the paper too: its
            finite-population correction leaves out the sampling within clusters.

            ## Where we differ from the paper

            We follow the text. These are our inferences from the tables, made without the authors' code. "In R" means
            `Checks/survey.R`, which draws and fits its own POP1 without the library: 500 samples, 30 with jackknives.

            - **Every table.** Each population is one random draw, and ours are not the paper's. The Monte Carlo error
              leaves that out, though it moves a variance by more than the error does.
            - **MAT.** The paper does not say how it matches, and its small biases suit a caliper. Our pairs have none,
              so the highest scores get poor partners.
            - **Table 3.** The paper does not say whether controls are reused. With replacement, `NearestNeighbor(3)`
              has mean squared errors of {ErrorsWithReplacement()} under PS1, PS2 and PS3.
            - **PSRA.** The text gives it the survey weight alone, as the library does, yet its figures track those of
              IPTW. In R, the variance under PS2 is 0.0063 as described, 0.0154 with the IPTW weights too, and 0.0172
              for IPTW.
            - **Table 4.** A replicate drops one cluster and weights up the rest of its stratum. We give those factors
              to the score model even under PS1 and PS3, and the paper seems not to. With them, in R, the variances of
              IPTW and PSRA under PS1 are 0% and 8% too high, against the paper's 50%.
            - **Table 5.** It is not the jackknife that the paper describes. With the score fixed, the variance of IPTW
              is overstated, in R by 246% (PS1) and 571% (PS2). The paper's own Table 8 has 685% under PS2, so its −54%
              in Table 5 cannot be that method.

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method[..3]}<br>{figure.Statistic}")}
            """);
    }

    private static string EstimatorOf(PublishedFigure figure) => figure.Method.Split(' ')[1];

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

    private string ErrorsWithReplacement() => string.Join(
        ", ",
        from tally in results.Tallies
        where tally.Method[4..] == ReusedTriples
        select FormattableString.Invariant($"{Measurement.MeanSquaredError(tally).Value:F3}"));

    private string Coverages(string variance) => Markdown.PercentRange(
        from tally in results.Tallies
        where tally.Method[4..] == $"{Weighting} {variance}" || tally.Method[4..] == $"{Regression} {variance}"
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
