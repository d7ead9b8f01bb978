namespace PropensityMatching.Simulations;

/// <summary>The default interval of the matched hazard ratio at the three overlaps of Wang et al.</summary>
internal sealed class OverlapStudy : ISimulationStudy
{
    private const int Samples = 10_000;

    private static readonly int[] MatchCounts = [1, 5];

    public string Name => "overlap";

    public IEnumerable<Scenario> Scenarios() =>
        from effect in new[] { 0, 0.5, -0.5 }
        from overlap in new[] { "strong", "medium", "weak" }
        let design = new HazardRatioDesign(overlap, effect)
        select new Scenario(
            $"default; {effect}; {overlap}",
            design.Draw,
            Array.ConvertAll(MatchCounts, matches => new Method($"{matches}", Samples, effect, (study, data) =>
                study
                    .WithPropensity(string.Join(" + ", HazardRatioDesign.Covariates))
                    .WithAdjustment(Adjustment.NearestNeighbor(matches))
                    .HazardRatio("time", "status")
                    .Fit(data)
                    .LogHazardRatio)));

    public Section Report(StudyResults results)
    {
        IReadOnlyList<Tally> tallies = results.Tallies.Count > 0 ? results.Tallies : throw new KeyNotFoundException();
        string summary =
            $"Under strong to weak overlap it covers {Markdown.PercentRange(tallies.Select(tally => tally.Coverage))}, "
            + $"with a variance {tallies.Min(Ratio):F2} to "
            + $"{tallies.Max(Ratio):F2} times the truth. Of {tallies.Count} scenarios, "
            + $"{tallies.Count(tally => !MissesCoverage(tally) && !MissesVariance(tally))} meet the goal.";
        string table = Markdown.Table(
            ["β", "Overlap", "Matches", "Bias", "Coverage (%)", "With a normal interval", "Variance ratio"],
            tallies.Select(tally =>
                (string[])
                    [
                        .. tally.Scenario.Split("; ")[1..],
                        tally.Method,
                        $"{tally.Bias:F3}",
                        Bold($"{100 * tally.Coverage:F1}", MissesCoverage(tally)),
                        $"{100 * tally.NormalCoverage:F1}",
                        Bold($"{Ratio(tally):F2}", MissesVariance(tally)),
                    ]));
        string design = $"""
            The default is `Asymptotic().WithSmallSampleCorrection()`, here on the design of Wang et al. with
            {Samples:N0} samples. The goal is a coverage of 93.5% to 96.5%, and a mean variance estimate within 15%
            of the true variance. Misses are in bold. A coverage has a Monte Carlo error of 0.22 points.
            """;
        return new Section("The default for the matched hazard ratio", summary, Markdown.Paragraphs([design, table]));
    }

    private static double Ratio(Tally tally) => tally.MeanVarianceEstimate / tally.Variance;

    private static bool MissesCoverage(Tally tally) => tally.Coverage is < 0.935 or > 0.965;

    private static bool MissesVariance(Tally tally) => Math.Abs(Ratio(tally) - 1) > 0.15;

    private static string Bold(string text, bool misses) => misses ? $"**{text}**" : text;
}
