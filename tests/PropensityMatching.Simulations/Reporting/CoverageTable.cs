namespace PropensityMatching.Simulations;

/// <summary>A row for each design and fit: its bias, its coverage, and how often it warned.</summary>
internal static class CoverageTable
{
    public static string Legend(CoverageGoal goal) => $"""
        Coverage is that of the 95% interval, ± its Monte Carlo error, and is in bold outside {goal}. The error ratio is
        the mean standard error over the standard deviation (SD) of the estimates. Warnings are in percent of fits.
        """;

    public static string Of(IEnumerable<Tally> tallies, CoverageGoal goal) => Markdown.Table(
        ["Design", "Fit", "Fits", "Truth", "Bias", "SD", "Error ratio", "Coverage (%)", "Warnings"],
        tallies.Select(string[] (tally) =>
        [
            tally.Scenario,
            tally.Method,
            $"{tally.Fits:N0}",
            .. tally.IsTest ? ["", "", "", ""] : Moments(tally),
            goal.IsMetBy(tally) ? Coverage(tally) : $"**{Coverage(tally)}**",
            Warnings(tally.Warnings),
        ]));

    public static string Warnings(IEnumerable<WarningShare> shares) =>
        string.Join(", ", shares.Select(warning => $"`{warning.Code}` {100 * warning.Share:0.#}"));

    private static string[] Moments(Tally tally)
    {
        double deviation = Math.Sqrt(tally.Variance);
        double errorRatio = tally.MeanStandardError / deviation;
        return [$"{tally.Truth:G4}", $"{tally.Bias:0.####}", $"{deviation:G3}", $"{errorRatio:F2}"];
    }

    private static string Coverage(Tally tally)
    {
        double error = Math.Sqrt(tally.Coverage * (1 - tally.Coverage) / tally.Fits);
        return tally.IsTest
            ? $"rejects {100 * (1 - tally.Coverage):F1} ±{100 * error:F1}"
            : $"{100 * tally.Coverage:F1} ±{100 * error:F1}";
    }
}
