namespace PropensityMatching.Simulations;

/// <summary>The coverage of every default interval, on a confounded design with strong prognostic covariates.</summary>
internal sealed class DefaultsStudy : ISimulationStudy
{
    private const int Samples = 1000;
    private const int SamplesOfMeans = 3000;
    private const double Lowest = 0.93;
    private const double Highest = 0.975;

    private static readonly (string Name, Adjustment Adjustment)[] Adjustments =
    [
        ("None", Adjustment.None()),
        ("NearestNeighbor(1)", Adjustment.NearestNeighbor(1)),
        ("NearestNeighbor(5)", Adjustment.NearestNeighbor(5)),
        ("CovariateMatching", Adjustment.CovariateMatching(PrognosticDesign.Formula, 1)),
        ("DoubleScore(5)", Adjustment.DoubleScore(5)),
        ("PrognosticScore(5)", Adjustment.PrognosticScore(5)),
        ("GreedyPairs", Adjustment.GreedyPairs()),
        ("OptimalPairs", Adjustment.OptimalPairs()),
        ("Stratification(10)", Adjustment.Stratification(10)),
        ("Weighting", Adjustment.Weighting()),
        ("AugmentedWeighting", Adjustment.AugmentedWeighting()),
        ("MultiplyRobustWeighting", Adjustment.MultiplyRobustWeighting()),
        ("ScoreRegression", Adjustment.ScoreRegression()),
        ("OutcomeRegression", Adjustment.OutcomeRegression(PrognosticDesign.Formula)),
    ];

    public string Name => "defaults";

    public IEnumerable<Scenario> Scenarios() =>
        from sampling in PrognosticDesign.Samplings
        from estimand in new[] { Estimand.Ate, Estimand.Att }
        let design = new PrognosticDesign(estimand == Estimand.Ate ? 0 : -1.5, sampling)
        select new Scenario(
            $"{sampling}; {estimand.ToString().ToUpperInvariant()}",
            design.Draw,
            [.. Methods(design, estimand)]);

    public Section Report(StudyResults results)
    {
        IReadOnlyList<Tally> tallies = results.Tallies.Count > 0 ? results.Tallies : throw new KeyNotFoundException();
        int misses = tallies.Count(Misses);
        string summary =
            $"{tallies.Count - misses} of {tallies.Count} default 95% intervals cover from 93% to 97.5%. The range is "
            + $"{Markdown.PercentRange(tallies.Select(tally => tally.Coverage))}.";
        IEnumerable<string> tables = tallies
            .GroupBy(tally => tally.Scenario.Split("; ")[0])
            .Select(sampling =>
                $"Sampling by {sampling.Key}:\n\n"
                + Markdown.Table(
                    ["Adjustment", "Estimand", "Default", .. DefaultFit.Effects],
                    sampling
                        .GroupBy(tally => (Adjustment: Part(tally, 0), Estimand: tally.Scenario.Split("; ")[1]))
                        .Select(row =>
                            (string[])
                                [
                                    $"`{row.Key.Adjustment}`",
                                    row.Key.Estimand,
                                    string.Join(", ", row.Select(tally => Part(tally, 2)).Distinct()),
                                    .. DefaultFit.Effects.Select(effect =>
                                        row.Where(tally => Part(tally, 1) == effect).Select(Cell).FirstOrDefault("")),
                                ])));
        return new Section(
            "Default intervals",
            summary,
            Markdown.Paragraphs([DefaultsNotes.Design(Samples, SamplesOfMeans), .. tables, DefaultsNotes.Limits]));
    }

    // A survey's variance is built the same way for both estimands, so it takes the ATT where there is one.
    private static IEnumerable<Method> Methods(PrognosticDesign design, Estimand estimand) =>
        from entry in Adjustments
        let onlyAte = entry.Adjustment
            is NoAdjustment
                or MultiplyRobustWeightingAdjustment
                or OutcomeRegressionAdjustment
        where estimand == Estimand.Att ? !onlyAte : onlyAte || design.Sampling == "rows"
        from effect in DefaultFit.Effects
        let samples = effect == "mean" ? SamplesOfMeans : Samples
        let method = new DefaultFit(design, estimand, entry.Adjustment, effect).ToMethod(entry.Name, samples)
        where method is not null
        select method;

    private static string Part(Tally tally, int index) => tally.Method.Split("; ")[index];

    private static bool Misses(Tally tally) => tally.Coverage is < Lowest or > Highest;

    private static string Cell(Tally tally) =>
        (Misses(tally) ? $"**{100 * tally.Coverage:F1}**" : $"{100 * tally.Coverage:F1}")
        + $" ({tally.MeanVarianceEstimate / tally.Variance:F2})";
}
