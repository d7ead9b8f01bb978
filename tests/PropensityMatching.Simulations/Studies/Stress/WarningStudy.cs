using static PropensityMatching.Simulations.StressDesigns;
using static PropensityMatching.Simulations.StressFit;

namespace PropensityMatching.Simulations;

/// <summary>Whether warnings come when an estimate is biased. The drawn designs count the false alarms.</summary>
internal sealed class WarningStudy : ISimulationStudy
{
    private const string MissesSilently = "; misses silently";

    private static readonly WarningCode[] OfBias = [WarningCode.PoorBalance, WarningCode.ResidualBias];

    public string Name => "warnings";

    public Section Report(StudyResults results)
    {
        Tally[] misses = [.. results.Tallies.Where(IsCheck)];
        string summary =
            $"Where the estimate is biased, {Markdown.PercentRange(misses.Select(Failing))} of intervals miss with no "
            + "relevant warning.";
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
            Table(results, misses),
        ]));
    }

    public IEnumerable<Scenario> Scenarios()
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

    private static Scenario CoverOrWarn(Scenario scenario, params WarningCode[] relevant)
    {
        bool Passes(Finding finding, double truth) => finding.Covers(truth) || Warns(finding, relevant);

        return scenario with
        {
            Methods = [.. scenario.Methods.SelectMany(method => method.WithCheck(MissesSilently, Passes))],
        };
    }

    private static bool Warns(Finding finding, WarningCode[] codes) =>
        finding.Warnings.Any(warning => codes.Contains(warning.Code));

    private static bool IsCheck(Tally tally) => tally.Method.EndsWith(MissesSilently, StringComparison.Ordinal);

    private static double Failing(Tally check) => 1 - check.Coverage;

    private static string Table(StudyResults results, Tally[] checks) => Markdown.Table(
        ["Design", "Fit", "Coverage", "Silent misses", "Warnings"],
        from check in checks
        let fit = results[check.Scenario, check.Method[..^MissesSilently.Length]]
        select new[]
        {
            fit.Scenario,
            fit.Method,
            $"{100 * fit.Coverage:F1}",
            $"{100 * Failing(check):F1}",
            CoverageTable.Warnings(fit.Warnings),
        });
}
