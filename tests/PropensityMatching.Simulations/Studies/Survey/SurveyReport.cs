using static PropensityMatching.Simulations.SurveyStudy;

namespace PropensityMatching.Simulations;

/// <summary>The survey study's part of the page.</summary>
internal sealed class SurveyReport(StudyResults results)
{
    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison(figures.Select(Compare), []);
        return new Section("Clustered surveys", comparison.Counts, $"""
            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method[..3]}<br>{figure.Statistic}")}
            """);
    }

    private static string TitleOf(string table) => table switch
    {
        "1 and 2" => "Tables 1 and 2, the estimates",
        "3" => "Table 3, less the variances that repeat Table 2",
        "4" => "Table 4, full jackknife",
        "5" => "Table 5, shortcut jackknife",
        "8" => "Table 8, shortcut bootstrap",
        _ => "Tables 6 and 7, Sitter's bootstrap",
    };

    private static string RowOf(PublishedFigure figure) => $"{figure.Scenario} {figure.Method.Split(' ')[1]}";

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];

        Measurement Percent(double share) => Measurement.Share(tally, share, figure.Value / 100, PaperSamples).Times(100);

        // The true variance comes from the run without replicates, which has the most samples.
        Tally estimates = results[figure.Scenario, string.Join(' ', figure.Method.Split(' ')[..2])];
        Measurement ours = figure.Statistic switch
        {
            "relative bias" => Measurement.PercentBias(tally),
            "variance" => Measurement.VarianceOfEstimates(tally),
            "mean squared error" => Measurement.MeanSquaredError(tally),
            "bias of variance" =>
                Measurement.MeanVarianceEstimate(tally).PercentAbove(Measurement.VarianceOfEstimates(estimates)),
            "coverage" => Percent(tally.Coverage),
            _ => Percent(tally.NormalCoverage),
        };
        return new Cell(figure, ours, PaperSamples);
    }
}
