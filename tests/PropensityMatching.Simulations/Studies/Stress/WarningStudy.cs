using static PropensityMatching.Simulations.StressDesigns;
using static PropensityMatching.Simulations.StressFit;

namespace PropensityMatching.Simulations;

/// <summary>Whether warnings come when an estimate is biased, and stay away when it is not.</summary>
internal sealed class WarningStudy : ISimulationStudy
{
    private const string MissesSilently = "; misses silently";
    private const string Alarms = "; false alarm";

    private static readonly WarningCode[] OfBias = [WarningCode.PoorBalance, WarningCode.ResidualBias];

    public string Name => "warnings";

    public IEnumerable<Scenario> Scenarios() => [.. Biased(), .. Sound()];

    public Section Report(StudyResults results)
    {
        Tally[] misses = [.. Checks(results, MissesSilently)];
        Tally[] alarms = [.. Checks(results, Alarms)];
        string summary =
            $"Where the estimate is biased, {Markdown.PercentRange(misses.Select(Failing))} of intervals miss with no "
            + $"relevant warning. With a right model, {Markdown.PercentRange(alarms.Select(Failing))} of fits warn of "
            + "balance or bias.";
        const string Designs = """
            | Design | Change from the base |
            |---|---|
            | Yearly times | 2,000 rows; a hazard of 0.4 a year and a ratio of 0.5; times rounded up |
            | Informative drop-out | 2,000 rows, a = −1, δ = 0, L = 0.4(x1 + x2) + 0.8 x3; see below |
            | Missing square | a = −1.5; logit e has 0.3 x1 + 0.5 x2 + 0.3(x1² − 1), and L gains 0.4(x1² − 1) |
            | Varying effect | a = −2, δ = 1 + 2(x1 + x2) |
            | Skewed covariates | Four lognormal ones; logit e = −2.4 + 0.3(x1 + x2); L = 0.3(x1 + x2 + x3 − 5) |
            | Sampling on the outcome | 15 strata of 2 clusters; selection depends on the outcome's residual |

            Drop-out has the rate 0.15, times exp(0.8 x3) in the treated, and follow-up ends at 5.
            """;
        return new Section("Warnings", summary, Markdown.Paragraphs(
        [
            StressDesign.Description,
            "## Where the estimate is biased",
            Designs,
            "A miss is silent when the fit has no warning of its cause. Figures are in percent of fits.",
            Table(results, misses, MissesSilently, "Silent misses"),
            "## Where nothing is wrong",
            "A false alarm is `PoorBalance` or `ResidualBias` under the right model.",
            Table(results, alarms, Alarms, "False alarms"),
        ]));
    }

    private static IEnumerable<Scenario> Biased()
    {
        WarningCode[] ofExtrapolation = [.. OfBias, WarningCode.PoorOverlap, WarningCode.ConcentratedWeights];
        StressFit inherited = Pairs.In(StratifiedSurvey) with
        {
            Name = "pairs with inherited weights",
            Adjustment = Adjustment.OptimalPairs().WithInheritedWeights(),
        };
        return
        [
            CoverOrWarn(
                YearlyTimes.With("Yearly times", design => Weighted.Hazard(design, Math.Log(0.5))),
                WarningCode.TiedTimes),
            CoverOrWarn(
                InformativeDropOut.With("Informative drop-out", design => Weighted.Hazard(design, 0)),
                WarningCode.InformativeCensoring),
            CoverOrWarn(MissingSquare.With("Missing square", Weighted.InTreated.Mean, Matched.InTreated.Mean), OfBias),
            CoverOrWarn(VaryingEffect.With("Varying effect", FiveMatches.Mean), ofExtrapolation),
            CoverOrWarn(
                SkewedCovariates.With(
                    "Skewed covariates", FiveMatches.InTreated.Mean, Corrected.InTreated.Mean, Weighted.InTreated.Mean),
                ofExtrapolation),
            CoverOrWarn(SamplingOnOutcome.With("Sampling on the outcome", inherited.Mean), OfBias),
        ];
    }

    private static IEnumerable<Scenario> Sound() =>
        from rows in new[] { 300, 1000 }
        from covariates in new[] { 5, 50 }
        let design = Base with { RowCount = rows, CovariateCount = covariates }
        let scenario = design.With($"{rows} rows, {covariates} covariates", Matched.Mean, Matched.Hazard, Weighted.Mean)
        select Checked(scenario, Alarms, (finding, _) => !Warns(finding, OfBias));

    private static Scenario CoverOrWarn(Scenario scenario, params WarningCode[] relevant) =>
        Checked(scenario, MissesSilently, (finding, truth) => finding.Covers(truth) || Warns(finding, relevant));

    private static Scenario Checked(Scenario scenario, string suffix, Func<Finding, double, bool> passes) =>
        scenario with { Methods = [.. scenario.Methods.SelectMany(method => method.WithCheck(suffix, passes))] };

    private static bool Warns(Finding finding, WarningCode[] codes) =>
        finding.Warnings.Any(warning => codes.Contains(warning.Code));

    private static IEnumerable<Tally> Checks(StudyResults results, string suffix) =>
        results.Tallies.Where(tally => tally.Method.EndsWith(suffix, StringComparison.Ordinal));

    private static double Failing(Tally check) => 1 - check.Coverage;

    private static string Table(StudyResults results, Tally[] checks, string suffix, string heading) => Markdown.Table(
        ["Design", "Fit", "Coverage", heading, "Warnings"],
        from check in checks
        let fit = results[check.Scenario, check.Method[..^suffix.Length]]
        select new[]
        {
            fit.Scenario,
            fit.Method,
            $"{100 * fit.Coverage:F1}",
            $"{100 * Failing(check):F1}",
            CoverageTable.Warnings(fit.Warnings),
        });
}
