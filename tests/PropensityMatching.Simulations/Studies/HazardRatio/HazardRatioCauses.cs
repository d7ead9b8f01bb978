using static PropensityMatching.Simulations.HazardRatioReport;

namespace PropensityMatching.Simulations;

/// <summary>Where the tables of Wang et al. depart from ours.</summary>
internal sealed class HazardRatioCauses(StudyResults results, PublishedFigure[] figures)
{
    private static readonly StudyResults ResultsInR = StudyResults.From(EmbeddedFile.Lines("hazard-ratio-in-r"));

    public Cause[] All() =>
    [
        new(
            "The paper censors less than it says",
            """
            The censoring bound is not printed. Without confounding the naive variance is about 4 over the number of
            events, so Table G4's 4.8 at β = 0 means 17% censored: a bound of 1. The naive rows imply that bound
            everywhere but in Table G3, where they imply about 0.5.
            """,
            figure => figure.Names("wrong") ? null : OnInferredDesign(figure)),
        new(
            "The wrong score model is one on squares, not square roots",
            $"""
            Under weak overlap at β = 0, the variance of IPW is {Variance("beta 0 weak", "wrong IPW")} with square
            roots and {Variance("beta 0 weak inferred", "wrong IPW")} with squares, against the paper's 68.5.
            """,
            figure => figure.Names("wrong") ? OnInferredDesign(figure) : null),
        new(
            "In Tables G2 (ii) and G4 (ii), covariate matching is on the squares too",
            "It uses no score model, so a table's two panels should agree, as they do in Tables G1 and G3.",
            figure => figure is { Method: "covariate matching", Table: "G2 (ii)" or "G4 (ii)" }
                ? OnInferredDesign(figure with { Method = "covariate matching on squares" })
                : null),
        new(
            "The true score's rows show the software variance, where the text says asymptotic",
            "The rerun uses `Robust()`.",
            figure => figure.Method == "true score"
                ? OnInferredDesign(figure with { Method = "true score software" })
                : null),
        new(
            "A score of 0.5 for everyone ties every donor",
            """
            The library shares each match among the tied donors, which gives the naive estimate. Picking one at random,
            as the rerun does, makes the match counts Poisson. That multiplies the variance by 5/4: the paper's 6.0
            against its naive 4.8.
            """,
            figure => figure.Method == "true score" && IsIn(figure, "G4")
                ? OnInferredDesign(figure with { Method = "true score by lot" })
                : null),
        new(
            "With five matches, the asymptotic variance still imputes from one, and keeps negative values",
            """
            Appendix B holds only for one match, and the paper does not say what it computed for five. The library
            imputes from all the matches. The rerun, in R, imputes from the nearest alone, divides the match counts by
            five, and has the corrected sign in c. Its mean includes the negative values that the wrong score model
            gives under weak overlap, where the library refuses the fit.
            """,
            figure => figure.Names("asymptotic") && figure.Names("M=5") && figure.Statistic == "variance estimate"
                ? InR(figure)
                : null),
        new(
            "Double resampling regresses the residuals on the score with a straight line",
            $"""
            The paper says only that the regression is nonparametric. The library refits a cubic in each replicate.
            {CheckInR("double", " cubic")}
            (R redraws the treatment twice, and takes the multipliers' variance exactly.) The rerun, in R, fits one line
            on the original score, and imputes no match count from a stratum that has only one row of that arm.
            """,
            figure => figure.Names("double") && IsOfVariance(figure) ? InR(figure, " linear") : null),
        new(
            "The naive bootstrap, which the paper does not describe, is not ours",
            $"""
            The library resamples rows, refits the score and matches again.
            {CheckInR("bootstrap", "")}
            Without confounding, the paper agrees too. With it, the paper's figures are up to 1.6 times those of R, and
            within 12% of its own software variance. The rerun is that variance, which is what a bootstrap with the
            matches held fixed estimates. It is a rough stand-in: no bootstrap that we tried gives the paper's figures.
            """,
            figure => IsRematched(figure, "bootstrap") && IsOfVariance(figure) && !IsIn(figure, "G4")
                ? OnInferredDesign(figure with { Method = figure.Method.Replace("bootstrap", "software") })
                : null),
        new(
            "AIPW keeps estimates from risk sets that the augmentation has made negative",
            """
            With extreme weights, the augmented number at risk can fall below zero. The estimating equation then jumps
            between infinities, and a search for a change of sign takes such a jump for a root. That would explain the
            paper's variances of up to 1,223. The library stops before such a time, or refuses the fit. The rerun, in R,
            does neither. It has percentile intervals, and in panel (ii) an outcome model on squares too. A few wild
            estimates rule these figures, so their errors are wide and the test is weak.
            """,
            figure => figure.Names("AIPW") ? InR(figure) : null),
        new(
            "Table G2 (i) repeats its medium biases in the weak column",
            """
            Six of its seven biases are the same in both. Panel (ii) gives the same naive estimator 72.0, not 59.7. The
            rerun is the medium scenario.
            """,
            figure => figure is { Table: "G2 (i)", Scenario: "beta 0.5 weak", Statistic: "bias" }
                && figure.Method != "covariate matching"
                    ? OnInferredDesign(figure with { Scenario = "beta 0.5 medium" })
                    : null),
        new(
            "Table G4 gives the truth less the estimate",
            """
            The biases have our sizes and the opposite sign, both for the generator's bias at β = 0.5 and for that of
            covariate matching at β = −0.5. The rerun turns the sign.
            """,
            figure => IsIn(figure, "G4") && figure.Statistic == "bias" ? OnInferredDesign(figure).Times(-1) : null),
    ];

    private static bool IsOfVariance(PublishedFigure figure) => figure.Statistic is not ("bias" or "variance");

    private static bool IsIn(PublishedFigure figure, string table) =>
        figure.Table.StartsWith(table, StringComparison.Ordinal);

    private static bool IsRematched(PublishedFigure figure, string variance) =>
        figure.Names(variance) && !figure.Names("AIPW");

    private static PublishedFigure Inferred(PublishedFigure figure) =>
        figure with { Scenario = figure.Scenario + HazardRatioDesign.Inferred };

    private static Measurement InR(PublishedFigure figure, string variant = "") =>
        Measure(Inferred(figure) with { Method = figure.Method + variant }, ResultsInR);

    private string CheckInR(string variance, string variant)
    {
        bool[] agreements =
        [
            .. from figure in figures
               where IsRematched(figure, variance) && figure.Statistic == "variance estimate"
               let ours = OnInferredDesign(figure)
               let theirs = InR(figure, variant)
               let error = Math.Sqrt(ours.Variance + theirs.Variance)
               select Math.Abs(ours.Value - theirs.Value) <= Cell.ErrorsAllowed * error,
        ];
        return $"Written out in R, that method agrees with the library on {agreements.Count(agrees => agrees)} of "
            + $"{agreements.Length} mean variances.";
    }

    private Measurement OnInferredDesign(PublishedFigure figure) => Measure(Inferred(figure), results);

    private string Variance(string scenario, string method) => $"{1000 * results[scenario, method].Variance:F1}";
}
