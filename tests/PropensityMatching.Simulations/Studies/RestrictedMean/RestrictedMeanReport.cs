using static PropensityMatching.Simulations.RestrictedMeanStudy;

namespace PropensityMatching.Simulations;

/// <summary>The restricted mean study's page.</summary>
internal sealed class RestrictedMeanReport(StudyResults results)
{
    private const string Proportional = "PH beta -2 censored 0";
    private const string NonProportional = "NP beta -2 censored 0";

    // Printed by Checks/restricted-mean.R.
    private static readonly (string Scenario, string Method, string Bias, string Deviation, string Error)[] FromR =
    [
        (Proportional, "matched", "-0.5", "2.022", "2.102"),
        (Proportional, "regression", "2.3", "1.199", "1.188"),
        (Proportional, "weighted", "-0.3", "1.575", "1.940"),
        (Proportional, "Cox", "0.0", "0.056", "0.059"),
        (NonProportional, "matched", "-0.7", "1.816", "1.955"),
        (NonProportional, "regression", "4.0", "1.162", "1.125"),
        (NonProportional, "weighted", "-0.3", "1.464", "1.742"),
        (NonProportional, "Cox", "9.1", "0.063", "0.058"),
    ];

    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison([.. figures.Select(Compare)]);
        string summary = $"{comparison.Counts} The paper's printed design cannot be the one behind its tables; on that "
            + $"design, R gives our figures. Murray's interval covers {Coverages(figures, "matched")} "
            + "of the samples that can be fitted.";
        return new Section("Lin, Ni and Lu: matched restricted mean", summary, $"""
            Lin, Ni and Lu, Tables 2 and 3, with the paper's {PaperSamples} samples of 2,500. The methods are `matched`
            (`OptimalPairs` with `Murray`), and, with `Robust`, `regression` (`OutcomeRegression`, Tian's), `weighted`
            (`Weighting`, Conner's) and `Cox` (weighted, with covariates). Bias is in percent, except at β = 0, whose
            rows the two tables share. The censoring rates are those of the paper's Table 1. Its last row is illegible,
            so those rates are ours, solved to censor the stated shares of the treated on a design rescaled so that the
            legible rates do. A fit fails where τ lies beyond an arm's last follow-up, which the library refuses.

            | Method | Coverage over the scenarios |
            |-|-|
            | `matched` | {Coverages(figures, "matched")} |
            | `weighted`, which takes the score as known | {Coverages(figures, "weighted")} |
            | `regression`, low in the paper too | {Coverages(figures, "regression")} |
            | `Cox`, in Table 2 | {Coverages([.. figures.Where(figure => figure.Table == "2")], "Cox")} |

            ## Where we differ from the paper

            We follow the text. These are our inferences from the tables, made without the authors' code.

            - **The printed design is not the one behind the tables.** It treats 27.5% where the text says 20%, and
              gives smaller standard errors throughout. The paper's own design cannot be recovered.
            - **The paper's matched standard errors seem to be those of two independent arms.** Pairs share their score,
              so their times are correlated, and Murray's variance subtracts that covariance.

            `Checks/restricted-mean.R` draws and fits the printed design without the library, on 200 uncensored samples
            with greedy pairs. It agrees with us and not with the paper. PH is Table 2, and NP Table 3.

            {CheckInR(figures)}

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method}<br>{figure.Statistic}")}
            """);
    }

    private static string TitleOf(string table) =>
        table == "2" ? "Table 2, proportional hazards" : "Table 3, non-proportional hazards";

    private static string RowOf(PublishedFigure figure) => figure.Scenario[3..].Replace("beta", "β");

    private string CheckInR(PublishedFigure[] figures) => Markdown.Table(
        ["Paper / ours / R", "Bias (%)", "Standard deviation", "Mean standard error"],
        FromR.Select(string[] (check) =>
        {
            string Three(string statistic, string inR)
            {
                Cell cell = Compare(figures.Single(figure =>
                    (figure.Scenario, figure.Method, figure.Statistic) == (check.Scenario, check.Method, statistic)));
                string format = statistic == "bias" ? "F1" : "F3";
                string paper = cell.Published.Value.ToString(format, null);
                return $"{paper} / {cell.Ours.Value.ToString(format, null)} / {inR}";
            }

            return
            [
                $"{check.Scenario[..2]}, β = −2, `{check.Method}`",
                Three("bias", check.Bias),
                Three("standard deviation", check.Deviation),
                Three("mean standard error", check.Error),
            ];
        }));

    private string Coverages(PublishedFigure[] figures, string method) =>
        Markdown.PercentRange(figures.Select(figure => results[figure.Scenario, method].Coverage));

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
