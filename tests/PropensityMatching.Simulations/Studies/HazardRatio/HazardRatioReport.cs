using static PropensityMatching.Simulations.HazardRatioStudy;

namespace PropensityMatching.Simulations;

/// <summary>The hazard ratio study's part of the page.</summary>
internal sealed class HazardRatioReport(StudyResults results)
{
    public Section Write(IEnumerable<PublishedFigure> figures)
    {
        var comparison = new Comparison(figures.Select(Compare), []);
        return new Section("Marginal hazard ratio", comparison.Counts, $"""
            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, ColumnOf)}
            """);
    }

    private static string TitleOf(string table) => $"Table {table}, " + table switch
    {
        ['G', '2', ..] => "β = 0.5",
        ['G', '3', ..] => "β = −0.5",
        ['G', '4', ..] => "perfect overlap",
        _ => "β = 0",
    } + (table.EndsWith("(ii)", StringComparison.Ordinal) ? ", wrong score model" : "");

    private static string RowOf(PublishedFigure figure) => figure.Method.Replace("right ", "").Replace("wrong ", "");

    private static string ColumnOf(PublishedFigure figure)
    {
        string[] words = figure.Scenario.Split(' ');
        return $"{(words[2] == "perfect" ? $"β = {words[1]}" : words[2])}<br>{figure.Statistic}";
    }

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];
        Tally estimates = results[figure.Scenario, figure.Method.Replace("AIPW bootstrap", "AIPW")];
        Measurement ours = figure.Statistic switch
        {
            "bias" => Measurement.Bias(estimates).Times(100),
            "variance" => Measurement.VarianceOfEstimates(estimates).Times(1000),
            "variance estimate" => Measurement.MeanVarianceEstimate(tally).Times(1000),
            _ => Measurement.Share(tally, tally.Coverage, figure.Value / 100, PaperSamples).Times(100),
        };
        return new Cell(figure, ours, PaperSamples);
    }
}
