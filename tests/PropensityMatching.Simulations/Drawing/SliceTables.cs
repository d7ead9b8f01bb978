namespace PropensityMatching.Simulations;

/// <summary>The tables of a study on drawn designs: each fit overall, then in each slice.</summary>
internal static class SliceTables
{
    public const string Legend = """
        Figures are in percent. Coverage is that of the 95% interval, ± its Monte Carlo error, on the designs in which
        the fit's models can be right; it is in bold outside 93% to 97.5%. A miss is silent if the fit has no warning
        of balance, bias, overlap, weights or too few rows. A false alarm is a warning of balance or bias on those same
        designs. Length is the median ratio to that of the yardstick. The worst slice is the one that covers least,
        among those of 100 fits or more.
        """;

    private const int FewestFits = 100;
    private const double LeastCoverage = 0.92;
    private const double MostSilentMisses = 0.07;

    public static string Summarize(SliceTally[] tallies)
    {
        SliceTally[] overall = Overall(tallies);
        SliceTally[] slices = [.. tallies.Where(IsJudged)];
        string summary = $"{overall.Count(MeetsGoal)} of {overall.Length} intervals cover {CoverageGoal.Usual}. The "
            + $"range is {Markdown.PercentRange(overall.Select(tally => tally.Coverage))}.";
        return slices.MinBy(tally => tally.Coverage) is not SliceTally worst
            ? summary
            : $"{summary} Of their {slices.Length} slices, {slices.Count(Fails)} cover under 92% and miss silently "
                + $"in over 7%. The worst covers {Percent(worst.Coverage)}% ({worst.Fit}; {worst.Slice}).";
    }

    public static string Of(SliceTally[] tallies) => Markdown.Paragraphs(
    [
        Markdown.Table(
            [
                "Fit", "Designs", "Refused", "Coverage", "Silent misses", "False alarms", "Length", "Worst slice",
                "Wrong model: coverage, silent misses",
            ],
            Overall(tallies).Select(overall => OverallRow(overall, tallies))),
        "## Slices",
        "Each cell has the coverage, then the silent misses. It is in bold if they are under 92% and over 7%. The "
        + "results file has each slice's counts, refusals, alarms and length.",
        BySlice(tallies),
        "## Warnings",
        Markdown.Table(
            ["Fit", "Percent of fits, where its models can be right"],
            Overall(tallies).Select(string[] (tally) => [tally.Fit, CoverageTable.Warnings(tally.Warnings)])),
    ]);

    private static SliceTally[] Overall(SliceTally[] tallies) =>
        [.. tallies.Where(tally => tally.Slice == SliceTally.Right)];

    private static bool IsSlice(SliceTally tally) => tally.Slice is not (SliceTally.Right or SliceTally.Wrong);

    private static bool IsJudged(SliceTally tally) => IsSlice(tally) && tally.Fits >= FewestFits;

    private static bool MeetsGoal(SliceTally tally) => CoverageGoal.Usual.Holds(tally.Coverage);

    private static bool Fails(SliceTally tally) =>
        tally.Coverage < LeastCoverage && tally.SilentShare > MostSilentMisses;

    private static string Percent(double share) => $"{100 * share:F1}";

    private static string[] OverallRow(SliceTally overall, SliceTally[] tallies)
    {
        SliceTally[] own = [.. tallies.Where(tally => tally.Fit == overall.Fit)];
        SliceTally? worst = own.Where(IsJudged).MinBy(tally => tally.Coverage);
        SliceTally? wrong = Array.Find(own, tally => tally.Slice == SliceTally.Wrong);
        double error = Math.Sqrt(overall.Coverage * (1 - overall.Coverage) / overall.Fits);
        string coverage = $"{Percent(overall.Coverage)} ±{Percent(error)}";
        return
        [
            overall.Fit,
            $"{overall.Designs:N0}",
            Percent((double)overall.Refused / overall.Designs),
            MeetsGoal(overall) ? coverage : $"**{coverage}**",
            Percent(overall.SilentShare),
            Percent((double)overall.Alarms / overall.Fits),
            double.IsNaN(overall.RelativeLength) ? "" : $"{overall.RelativeLength:F2}",
            worst is null ? "" : $"{Percent(worst.Coverage)}: {worst.Slice}",
            wrong is null ? "" : $"{Percent(wrong.Coverage)}, {Percent(wrong.SilentShare)}",
        ];
    }

    private static string BySlice(SliceTally[] tallies)
    {
        string[] fits = Array.ConvertAll(Overall(tallies), tally => tally.Fit);
        static string Cell(SliceTally? tally) =>
            tally is null || tally.Fits < FewestFits ? ""
            : Fails(tally) ? $"**{Percent(tally.Coverage)}, {Percent(tally.SilentShare)}**"
            : $"{Percent(tally.Coverage)}, {Percent(tally.SilentShare)}";

        return Markdown.Table(
            ["Slice", .. fits],
            from tally in tallies
            where IsSlice(tally)
            group tally by tally.Slice into slice
            orderby slice.Key
            select (string[])[slice.Key, .. fits.Select(fit => Cell(slice.FirstOrDefault(each => each.Fit == fit)))]);
    }
}
