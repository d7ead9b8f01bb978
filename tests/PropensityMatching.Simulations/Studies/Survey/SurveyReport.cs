using static PropensityMatching.Simulations.SurveyEstimators;
using static PropensityMatching.Simulations.SurveyStudy;

namespace PropensityMatching.Simulations;

/// <summary>The survey study's part of the page.</summary>
internal sealed class SurveyReport(StudyResults results)
{
    public Section Write(PublishedFigure[] figures)
    {
        var comparison = new Comparison(figures.Select(Compare), Causes(figures));
        string summary = $"{comparison.Counts} The paper's populations are other random draws, and its Table 5 is not "
            + "the jackknife that it describes. For weighting and score regression, the library's own interval from "
            + $"the full jackknife covers {Coverages("jackknife")}, and Sitter's bootstrap {Coverages("bootstrap")}.";
        return new Section("Clustered surveys", summary, $"""
            Lee, Yang and Rui, Tables 1 to 8. The estimates use the paper's {PaperSamples:N0} samples of 5,000 from each
            population. The variance methods use {ReplicatedSamples} samples, not {PaperSamples:N0}, and the bootstraps
            the paper's {Replicates} replicates. MAT is `GreedyPairs`, STRAT10 `Stratification(10)`, IPTW `Weighting`
            and PSRA `ScoreRegression`, all for the ATT. The score ignores the survey weight (PS1), is weighted by it
            (PS2), or takes it as a covariate (PS3). Only Sitter's bootstrap is told the sampling fraction of clusters.
            Biases are in percent. Coverage is that of the percentile interval, and normal coverage that of ±1.96
            standard errors. That bootstrap's variance is low for IPTW and PSRA, in the paper too: its
            finite-population correction leaves out the sampling within clusters.
            "In R" means `Checks/survey.R`, which draws and fits its own POP1 without the library:
            500 samples, 30 of them with jackknives.

            {comparison.Causes}

            {comparison.Tables(TitleOf, RowOf, figure => $"{figure.Method[..3]}<br>{figure.Statistic}")}
            """);
    }

    private static IEnumerable<string> RedrawsOf(string population) =>
        Enumerable.Range(1, Redraws).Select(redraw => RedrawOf(population, redraw));

    private static string EstimatorOf(PublishedFigure figure) => figure.Method.Split(' ')[1];

    private static bool IsOfEstimates(PublishedFigure figure) => figure.Table is "1 and 2" or "3";

    private static PublishedFigure AsVariant(PublishedFigure figure) =>
        figure with { Method = figure.Method.Replace(EstimatorOf(figure), VariantOf(EstimatorOf(figure))) };

    private static string TitleOf(string table) => table switch
    {
        "1 and 2" => "Tables 1 and 2, the estimates",
        "3" => "Table 3, less the variances that repeat Table 2",
        "4" => "Table 4, full jackknife",
        "5" => "Table 5, shortcut jackknife",
        "8" => "Table 8, shortcut bootstrap",
        _ => "Tables 6 and 7, Sitter's bootstrap",
    };

    private static string RowOf(PublishedFigure figure) => $"{figure.Scenario} {EstimatorOf(figure)}";

    private Cause[] Causes(PublishedFigure[] figures) =>
    [
        new(
            "Each population is one random draw",
            $"""
            The Monte Carlo error leaves that out. We drew each population {Redraws} more times, with {RedrawSamples}
            samples from each. The rerun is their mean, and its error includes their spread, which is wide: the variance
            of IPTW under PS1 on POP1 ranges from {RedrawnVariances("POP1", "PS1 IPTW")}, against the paper's 0.050.
            """,
            figure => IsOfEstimates(figure) && EstimatorOf(figure) is Strata or Weighting
                ? OverRedraws(figure)
                : null),
        new(
            "The population is another draw, and the paper's matching has a caliper",
            """
            The paper does not say how it matches. Our pairs have no caliper, so the highest scores get poor partners.
            Every rerun of matching has one of 0.2 standard deviations of the logit.
            """,
            figure => IsOfEstimates(figure) && EstimatorOf(figure) is Pairs or Triples ? OverRedraws(figure) : null),
        new(
            "The population is another draw, and the paper's score regression also has the IPTW weights",
            """
            The text gives it the survey weight alone, as the library does, yet its figures track those of IPTW. In R,
            the variance under PS2 is 0.0063 as described, 0.0154 with both weights, and 0.0172 for IPTW. Every rerun of
            PSRA has both weights.
            """,
            figure => IsOfEstimates(figure) && EstimatorOf(figure) == Regression ? OverRedraws(figure) : null),
        new(
            "The population, the caliper and the weights carry over to the bootstraps",
            $"""
            The variance methods are too slow to run on every redraw. The paper's POP1 has large variances, so the
            reruns of Tables 4 to 8 use one population chosen to have them too: of {RareCandidates} draws of the strata,
            that whose treated units have the smallest effective sample size. Sitter's bootstrap is not rerun for PSRA,
            since it could not refit the IPTW weights.
            """,
            figure => figure.Table is "6 and 7" or "8" && results.Find(Rare, AsVariant(figure).Method) is not null
                ? OnRarePopulation(figure)
                : null),
        new(
            "They carry over to Table 4, where the library also reweights an unweighted score model",
            """
            A replicate drops one cluster and weights up the rest of its stratum. The library gives those factors to the
            score model, even under PS1 and PS3, and the paper does not. With them, in R, the variances of IPTW and PSRA
            are 0% and 8% too high under PS1. Without them, part of the gain from estimating the score is lost. The
            rerun drops the cluster's rows, refits the score without the factors, and centres the replicates on their
            mean. For pairs, the caliper, the population and that centring change together, under PS2 as well.
            """,
            figure => figure.Table == "4" ? OnRarePopulation(figure) : null),
        new(
            "Table 5 is not the jackknife that the paper describes",
            $"""
            With the score fixed, the variance is overstated: in R by 246% (PS1) and 571% (PS2) for IPTW. The paper's
            own Table 8 has 685% under PS2, so its −54% in Table 5 cannot be that method. The rerun keeps the dropped
            cluster's rows with no weight and refits the score, which moves it only under PS2. Pairs stay fixed. That
            gives the table's pattern but not its level: the paper's variances are {Table5OverRerun(figures)}
            times the rerun's. We did not find the step that scales them down, so the rerun falls short.
            """,
            figure => figure.Table == "5" ? OnRarePopulation(figure) : null),
    ];

    private string Table5OverRerun(PublishedFigure[] figures)
    {
        double[] ratios =
        [
            .. from figure in figures
               where figure is { Table: "5", Statistic: "bias of variance" }
               select (100 + figure.Value) / (100 + OnRarePopulation(figure).Value),
        ];
        return $"{ratios.Min():F2} to {ratios.Max():F2}";
    }

    private Measurement OnRarePopulation(PublishedFigure figure) =>
        Compare(AsVariant(figure) with { Scenario = Rare }).Ours;

    private Measurement OverRedraws(PublishedFigure figure) => Measurement.Across(
        [.. RedrawsOf(figure.Scenario).Select(redraw => Compare(AsVariant(figure) with { Scenario = redraw }).Ours)]);

    private string RedrawnVariances(string population, string method)
    {
        double[] variances = [.. RedrawsOf(population).Select(redraw => results[redraw, method].Variance)];
        return $"{variances.Min():F3} to {variances.Max():F3}";
    }

    private string Coverages(string variance) => Markdown.PercentRange(
        from tally in results.Tallies
        where tally.Scenario != Rare
        where tally.Method[4..] == $"{Weighting} {variance}" || tally.Method[4..] == $"{Regression} {variance}"
        select tally.Coverage);

    private Cell Compare(PublishedFigure figure)
    {
        Tally tally = results[figure.Scenario, figure.Method];

        Measurement Percent(double share) =>
            Measurement.Share(tally, share, figure.Value / 100, PaperSamples).Times(100);

        // The true variance comes from the run without replicates, which has the most samples.
        Tally Estimates() => results[figure.Scenario, $"{figure.Method[..3]} {EstimatorOf(figure)}"];

        Measurement ours = figure.Statistic switch
        {
            "relative bias" => Measurement.PercentBias(tally),
            "variance" => Measurement.VarianceOfEstimates(tally),
            "mean squared error" => Measurement.MeanSquaredError(tally),
            "bias of variance" =>
                Measurement.MeanVarianceEstimate(tally).PercentAbove(Measurement.VarianceOfEstimates(Estimates())),
            "coverage" => Percent(tally.Coverage),
            _ => Percent(tally.NormalCoverage),
        };
        return new Cell(figure, ours, PaperSamples);
    }
}
