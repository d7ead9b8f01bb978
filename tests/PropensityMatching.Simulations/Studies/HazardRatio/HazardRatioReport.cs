using static PropensityMatching.Simulations.HazardRatioStudy;

namespace PropensityMatching.Simulations;

/// <summary>The hazard ratio study's part of the page.</summary>
internal sealed class HazardRatioReport(StudyResults results, PublishedFigure[] figures)
{
    public Section Write()
    {
        var comparison = new Comparison(figures.Select(Compare), new HazardRatioCauses(results, figures).All());
        string summary = $"{comparison.Counts} Most come from two places where the paper's text and tables disagree on "
            + "the design. In our run with the right score model, the paper's asymptotic interval covers "
            + $"{Coverages()}.";
        return new Section("Marginal hazard ratio", summary, $"""
            Wang et al. (2024), Table 1 and Tables G1 to G4, on samples of 1,000. Bias is ×100, variances are ×1,000,
            and coverage is in percent. Table 1, all estimates and all analytic variances use the paper's
            {PaperSamples:N0} samples. The resampled variances of the other tables use {AppendixSamples}. Panel (i) of a
            table has the right score model, and panel (ii) the wrong one.

            Software is `Robust()`, asymptotic is `Asymptotic().WithPublishedForm()`, bootstrap is
            `Bootstrap({BootstrapReplicates})` with a Wald interval, and double is
            `DoubleResampling({DoubleReplicates})` with 5 or 10 strata. Both arms' times depend on the covariates: the
            paper's text says otherwise, but its naive bias needs it. Censoring is uniform up to 0.7, or 0.35 at
            β = −0.5, to censor the 20% to 30% stated. The generator's survival function exceeds 1 for small covariates.
            Capped at 1, it gives an unconfounded Cox model the limit 0.491 at β = 0.5 (`Checks/HazardRatio/limit.R`),
            so a bias of −0.9 there belongs to the generator.

            Every rerun is on the design of causes A and B, and the library's resampled variances use {InferredSamples}
            samples there. "In R" means `Checks/HazardRatio/run.R`, which draws and fits that design without the
            library: 500 samples, 100 of them with bootstraps.

            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, ColumnOf)}
            """);
    }

    public static Measurement Measure(PublishedFigure figure, StudyResults run)
    {
        Tally tally = run[figure.Scenario, figure.Method];
        Tally estimates = run[figure.Scenario, figure.Method.Replace("AIPW bootstrap", "AIPW")];
        return figure.Statistic switch
        {
            "bias" => Measurement.Bias(estimates).Times(100),
            "variance" => Measurement.VarianceOfEstimates(estimates).Times(1000),
            "variance estimate" => Measurement.MeanVarianceEstimate(tally).Times(1000),
            _ => Measurement.Share(tally, tally.Coverage, figure.Value / 100, PaperSamples).Times(100),
        };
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

    private string Coverages() => Markdown.PercentRange(
        figures.Where(figure => figure.Names("right") && figure.Names("asymptotic"))
            .Select(figure => results[figure.Scenario, figure.Method].Coverage));

    private Cell Compare(PublishedFigure figure) => new(figure, Measure(figure, results), PaperSamples);
}
