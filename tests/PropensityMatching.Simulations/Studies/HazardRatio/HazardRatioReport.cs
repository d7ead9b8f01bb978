using static PropensityMatching.Simulations.HazardRatioStudy;

namespace PropensityMatching.Simulations;

/// <summary>The hazard ratio study's part of the page.</summary>
internal sealed class HazardRatioReport(StudyResults results, PublishedFigure[] figures)
{
    public Section Write()
    {
        var comparison = new Comparison(figures.Select(Compare), Causes());
        int markedIfInferred = figures.Count(figure => !AgreesIfInferred(figure));
        string summary = $"{comparison.Counts} Most come from two places where the paper's text and tables disagree on "
            + $"the design: on the design that its tables imply, {markedIfInferred} are marked. With the right score "
            + $"model, the published asymptotic interval covers {Coverages("asymptotic")}.";
        return new Section("Marginal hazard ratio", summary, $"""
            Wang et al. (2024), Table 1 and Tables G1 to G4, on samples of 1,000. Bias is ×100, variances are ×1,000,
            and coverage is in percent. Table 1, all estimates and all analytic variances use the paper's
            {PaperSamples:N0} samples. The resampled variances of the other tables use {AppendixSamples}.

            Software is `Robust()`, asymptotic is `Asymptotic().WithPublishedForm()`, bootstrap is
            `Bootstrap({BootstrapReplicates})` with a Wald interval, and double is
            `DoubleResampling({DoubleReplicates})` with 5 or 10 strata. Both arms' times depend on the covariates: the
            paper's text says otherwise, but its naive bias needs it. Censoring is uniform up to 0.7, or 0.35 at
            β = −0.5, to censor the 20% to 30% stated.

            As evidence, every scenario is also run on an *inferred design* (causes A and B), with {InferredSamples}
            samples for the resampled variances. "In R" refers to `Checks/hazard-ratio.R`, which draws and fits 60
            samples of that design without the library, at β = 0, strong overlap and M = 1.

            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, ColumnOf)}
            """);
    }

    private static PublishedFigure Inferred(PublishedFigure figure) =>
        figure with { Scenario = figure.Scenario + HazardRatioDesign.Inferred };

    private static bool Names(PublishedFigure figure, string word) => figure.Method.Split(' ').Contains(word);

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

    private Cause[] Causes() =>
    [
        new(
            "The paper censors less than it says",
            """
            It does not print the censoring bound. Without confounding the naive variance is about 4 over the number of
            events, so Table G4's 4.8 at β = 0 means 17% censored: a bound of 1. The naive rows imply that bound
            everywhere but in Table G3, where they imply about 0.5. With those bounds, these cells agree.
            """,
            figure => !Names(figure, "wrong") && AgreesIfInferred(figure)),
        new(
            "The same, and its wrong score model behaves as one on squares, not square roots",
            $"""
            Under weak overlap at β = 0, the variance of IPW is {Variance("beta 0 weak", "wrong IPW")} with square
            roots and {Variance("beta 0 weak inferred", "wrong IPW")} with squares, against the paper's 68.5. With
            squares and the bounds above, these cells agree.
            """,
            figure => Names(figure, "wrong") && AgreesIfInferred(figure)),
        new(
            "A score of 0.5 for everyone ties every donor",
            $"""
            The library shares each match among the tied donors, which gives the naive estimate. Picking one at random
            makes the match counts Poisson, and multiplies the variance by 5/4: the paper's 6.0 against its naive 4.8.
            Breaking the ties by noise in the score raises ours likewise, on the inferred design from
            {Variance("beta 0 perfect inferred", "true score")} to
            {Variance("beta 0 perfect inferred", "true score untied")}.
            """,
            figure => figure.Method == "true score" && figure.Table.StartsWith("G4", StringComparison.Ordinal)),
        new(
            "The true score's rows show the software variance, where the text says asymptotic",
            "With `Robust()` on the inferred design, these cells agree.",
            figure => figure.Method == "true score"
                && AgreesIfInferred(figure with { Method = "true score software" })),
        new(
            "Table G2 (i) repeats its medium biases in the weak column",
            "Six of its seven biases are the same in both. Panel (ii) gives the same naive estimator 72.0, not 59.7.",
            figure => figure is { Table: "G2 (i)", Scenario: "beta 0.5 weak", Statistic: "bias" }),
        new(
            "The paper's rows without a score differ between its own two panels",
            """
            Covariate matching uses no score model, so panels (i) and (ii) should differ only by chance, and our run
            serves both. On the inferred design, these cells are marked while their twins in the other panel agree.
            """,
            figure => figure.Method == "covariate matching" && TwinAgrees(figure)),
        new(
            "At β = 0.5 our generator's true effect is a little below the nominal one",
            """
            The paper's survival function exceeds 1 for small covariates. Capped at 1 in both arms, it gives an
            unconfounded Cox model the limit 0.491 (`Checks/hazard-ratio-limit.R`): a bias of −0.9, as we find.
            """,
            figure => figure is { Scenario: "beta 0.5 perfect", Statistic: "bias" }),
        new(
            "The paper's bootstrap after matching is larger than the one that it describes",
            $"""
            Resampling rows, refitting and matching again gives a mean variance of 6.6 ±0.2 in R, and
            {VarianceEstimate("right M=1 bootstrap")} in the library, against the paper's 9.8. We do not know
            what it did differently.
            """,
            figure => Names(figure, "bootstrap") && !Names(figure, "AIPW")) { IsEstablished = false },
        new(
            "The paper's double resampling differs from ours",
            $"""
            Its steps, written out in R, give a mean variance of 7.1 ±0.3, and the library
            {VarianceEstimate("right M=1 double 5")}, against the paper's 8.2. It does not say how it regresses the
            residuals on the score, which may be the difference: we use a cubic.
            """,
            figure => Names(figure, "double")) { IsEstablished = false },
        new(
            "The paper's AIPW is more erratic than ours, above all with the wrong score model",
            """
            The library refuses a fit whose augmented equation has no solution (see the failed fits). The paper, with
            variances up to 1,223, must have kept wild estimates, but does not say how it solved those equations.
            """,
            figure => Names(figure, "AIPW")) { IsEstablished = false },
        new(
            "The paper's asymptotic variance is somewhat smaller than ours",
            """
            Its printed formula holds only for M = 1, so what it computed for M = 5 is unknown. It also reports negative
            values, which it may have averaged in, where the library counts the fit as failed.
            """,
            figure => Names(figure, "asymptotic")) { IsEstablished = false },
    ];

    private bool AgreesIfInferred(PublishedFigure figure) => !Compare(Inferred(figure)).IsMarked;

    private bool TwinAgrees(PublishedFigure figure) => figures.Any(twin =>
        (twin.Scenario, twin.Method, twin.Statistic) == (figure.Scenario, figure.Method, figure.Statistic)
        && AgreesIfInferred(twin));

    private string Variance(string scenario, string method) => $"{1000 * results[scenario, method].Variance:F1}";

    private string VarianceEstimate(string method)
    {
        Measurement mean = Measurement.MeanVarianceEstimate(results["beta 0 strong inferred", method]).Times(1000);
        return $"{mean.Value:F1} ±{mean.Error:F1}";
    }

    private string Coverages(string variance) => Markdown.PercentRange(
        figures.Where(figure => Names(figure, "right") && Names(figure, variance))
            .Select(figure => results[figure.Scenario, figure.Method].Coverage));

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
