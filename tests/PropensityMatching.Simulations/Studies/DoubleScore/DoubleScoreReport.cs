using static PropensityMatching.Simulations.DoubleScoreStudy;

namespace PropensityMatching.Simulations;

/// <summary>The double score study's part of the page.</summary>
internal sealed class DoubleScoreReport(StudyResults results)
{
    private static readonly (string Scenario, string Effect)[] Panels =
        [("moderate", "QTE"), ("moderate", "ATE"), ("extreme", "QTE"), ("extreme", "ATE")];

    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison(figures.Select(Compare), []);
        return new Section("Double score matching", comparison.Counts, $"""
            {comparison.Causes}

            {comparison.Tables(_ => "Table 3, coverage (%)", figure => figure.Method.Split(' ')[0], ColumnOf)}

            {Markdown.Folded("Figure 1, bias ± its error (standard deviation)", Figure1())}
            """);
    }

    private static string ColumnOf(PublishedFigure figure) => $"{figure.Scenario} {figure.Method.Split(' ')[^1]}";

    private string Figure1() => Markdown.Table(
        [" ", .. Panels.Select(panel => $"{panel.Scenario} {panel.Effect}")],
        Estimators.Select(estimator => estimator.Method + estimator.Models).Select(string[] (name) =>
        [
            name,
            .. Panels.Select(panel => results[panel.Scenario, $"{name} {panel.Effect}"]).Select(tally =>
                $"{tally.Bias:F3} ±{Measurement.Bias(tally).Error:F3} ({Math.Sqrt(tally.Variance):F2})"),
        ]));

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];
        Measurement coverage = Measurement.Share(tally, tally.Coverage, figure.Value / 100, PaperSamples);
        return new Cell(figure, coverage.Times(100), PaperSamples);
    }
}
