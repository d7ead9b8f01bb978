using static PropensityMatching.Simulations.RestrictedMeanStudy;

namespace PropensityMatching.Simulations;

/// <summary>The restricted mean study's part of the page.</summary>
internal sealed class RestrictedMeanReport(StudyResults results)
{
    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison(figures.Select(Compare), []);
        var v = new Comparison(figures.Select(f => Compare(f with { Scenario = f.Scenario + OneInFive })), []);
        return new Section("Matched restricted mean", comparison.Counts + v.Counts, $"""
            {comparison.Causes}

            {v.Causes}

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method}<br>{figure.Statistic}")}
            """);
    }

    private static string TitleOf(string table) =>
        table == "2" ? "Table 2, proportional hazards" : "Table 3, non-proportional hazards";

    private static string RowOf(PublishedFigure figure) => figure.Scenario[3..].Replace("beta", "β");

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];
        Measurement ours = figure.Statistic switch
        {
            "bias" => tally.Truth == 0 ? Measurement.Bias(tally) : Measurement.PercentBias(tally),
            "coverage" => Measurement.Share(tally, tally.Coverage, figure.Value, PaperSamples),
            "mean standard error" => Measurement.MeanStandardError(tally),
            _ => Measurement.StandardDeviation(tally),
        };
        return new Cell(figure, ours, PaperSamples);
    }
}
