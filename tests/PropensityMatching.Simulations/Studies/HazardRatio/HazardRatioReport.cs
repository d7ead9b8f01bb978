using static PropensityMatching.Simulations.HazardRatioStudy;

namespace PropensityMatching.Simulations;

/// <summary>The hazard ratio study's page.</summary>
internal sealed class HazardRatioReport(StudyResults results, PublishedFigure[] figures)
{
    public Section Write()
    {
        var comparison = new Comparison([.. figures.Select(Compare)]);
        string summary = $"{comparison.Counts} With the right score model, the paper's asymptotic interval covers "
            + $"{Coverages()}.";
        return new Section("Wang et al.: marginal hazard ratio", summary, $"""
            Wang et al. (2024), Table 1 and Tables G1 to G4, on samples of 1,000. Bias is ×100, variances are ×1,000,
            and coverage is in percent. Table 1, all estimates and all analytic variances use the paper's
            {PaperSamples:N0} samples. The resampled variances of the other tables use {AppendixSamples}. Panel (i) of a
            table has the right score model, and panel (ii) the wrong one.

            Software is `Robust()`, asymptotic is `Asymptotic().WithPublishedForm()`, bootstrap is
            `Bootstrap({BootstrapReplicates})` with a Wald interval, and double is
            `DoubleResampling({DoubleReplicates})` with 5 or 10 strata.

            ## Repairs to the generator

            - Both arms' times depend on the covariates. The text says otherwise, but its naive bias needs it.
            - The censoring bound is not printed. Ours is 0.7, or 0.35 at β = −0.5, to censor the 20% to 30% stated.
            - The survival function exceeds 1 for small covariates. Capped at 1, it gives an unconfounded Cox model the
              limit 0.491 at β = 0.5 (`Checks/hazard-ratio-limit.R`), so a bias of −0.9 there belongs to the generator.

            ## Where we differ from the paper

            We follow the text. These are our inferences from the tables, made without the authors' code.

            - **Most variances.** The paper censors less than it says. Without confounding the naive variance is about 4
              over the number of events, so the 4.8 of Table G4 means 17% censored.
            - **Panels (ii).** Its wrong score model behaves as one on squares, not square roots. In Tables G2 and G4
              covariate matching does too, though it uses no score model.
            - **True score.** Its variances are those of the software, where the text says asymptotic. Under perfect
              overlap every donor ties: we share the match among them, and picking one at random multiplies the variance
              by 5/4, the paper's 6.0 against 4.8.
            - **M=5 asymptotic.** Appendix B holds only for one match. We impute from all the matches, and the paper
              seems to use the nearest alone.
            - **Double resampling.** The paper says only that its regression on the score is nonparametric. Ours is a
              cubic, refitted in each replicate, and its figures suit one straight line.
            - **Bootstrap.** The paper does not describe it. We refit the score and match again; its figures are near
              its software variance, as with the matches held fixed.
            - **AIPW.** Augmentation can make a risk set negative, and the estimating equation then jumps. We stop
              before such a time, or refuse the fit. Taking the jump for a root would give the paper's variances of up
              to 1,223.
            - **Table G2 (i), weak.** A misprint: six of its seven biases repeat the medium column.
            - **Table G4, bias.** It has our sizes and the opposite sign: the truth less the estimate.

            {comparison.Tables(TitleOf, RowOf, ColumnOf)}
            """);
    }

    private Measurement Measure(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];
        Tally estimates = results[figure.Scenario, figure.Method.Replace("AIPW bootstrap", "AIPW")];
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

    private Cell Compare(PublishedFigure figure) => new(figure, Measure(figure), PaperSamples);
}
