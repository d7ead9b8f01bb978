using static PropensityMatching.Simulations.DoubleScoreStudy;

namespace PropensityMatching.Simulations;

/// <summary>The double score study's page.</summary>
internal sealed class DoubleScoreReport(StudyResults results)
{
    private static readonly (string Scenario, string Effect)[] Panels =
        [("moderate", "QTE"), ("moderate", "ATE"), ("extreme", "QTE"), ("extreme", "ATE")];

    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison([.. figures.Select(Compare)]);
        string coverages = Markdown.PercentRange(
            from figure in figures
            where !HasNoRightModel(figure)
            select results[figure.Scenario, figure.Method].Coverage);
        string summary = $"{comparison.Counts} With any model right, two-stage replication covers {coverages}.";
        return new Section("Yang and Zhang: double score matching", summary, $"""
            Yang and Zhang (2022), Table 3 and Figure 1, on samples of 1,000 with moderate or extreme scores. The
            estimates use the paper's {PaperSamples:N0} samples. Coverage uses only {ReplicatedSamples}, with
            `TwoStageReplication({Replicates})`. The digits in a name say which models it has: the right and the wrong
            propensity model, then the right and the wrong prognostic model. QTE is the effect on the 0.75 quantile.

            ## Where we differ from the paper

            It prints nine outcome coefficients for ten covariates, eight of them ±1. We use five of 1/2 and five of
            −1/2, which give a QTE of {results["moderate", "naive QTE"].Truth:F3} against the stated −0.45. Its Table 3
            seems to come from coefficients of the printed size. That matters to coverage only when both models are
            wrong (dsm0101), since the size then sets the bias.

            {comparison.Tables(_ => "Table 3, coverage (%)", figure => figure.Method.Split(' ')[0], ColumnOf)}

            ### Figure 1: bias ± its error (standard deviation)

            The paper has box plots and no numbers, so these figures are ours alone. Matching on covariates (m.x) and on
            one score (psm, pgm) uses five matches with bias correction, as double score matching (dsm) does.

            {Figure1()}
            """);
    }

    private static string ColumnOf(PublishedFigure figure) => $"{figure.Scenario} {figure.Method.Split(' ')[^1]}";

    private static bool HasNoRightModel(PublishedFigure figure) =>
        figure.Method.StartsWith(BothWrong, StringComparison.Ordinal);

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
