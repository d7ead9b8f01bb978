namespace PropensityMatching.Benchmarks;

/// <summary>
/// Jobs that must fit in a limited heap, or be refused before they allocate. None may run out of memory.
/// </summary>
internal static class HeapLimit
{
    private const ulong Limit = 600_000_000;
    private const int Rows = 1_000_000;

    private static readonly double[] Percentiles = [.. Enumerable.Range(1, 99).Select(percent => percent / 100.0)];
    private static readonly Study Matched = Study.Of("treated").WithPropensity(SyntheticData.Formula(10));

    public static void Measure()
    {
        AppContext.SetData("GCHeapHardLimit", Limit);
        GC.RefreshMemoryLimit();
        Console.WriteLine($"| Job, in a heap of {Limit / 1e6} MB | CPU time (s) | Outcome |\n|---|---:|---|");

        StudyData data = SyntheticData.Draw(Rows);
        Try("99 matched quantiles", () => Matched.QuantileDifference("y", Percentiles).Fit(data).Differences[49]);
        Try("Table of 5 matches a row", () =>
            Matched.WithAdjustment(Adjustment.NearestNeighbor(5)).Adjust(data).ToMatchTable().RowCount);
        Try("Table of tied matches that fits", () => TiedMatches(7_000));
        Try("Table of tied matches that does not", () => TiedMatches(14_000));
        Try("Frequency weights for 40 million", () =>
            Matched.WithFrequencyWeights("n").Adjust(data.WithColumn("n", _ => 40)).RowCount);
        Try("1,000 imputations", () => Imputation.ChainedEquations(1000)
            .Impute(data.WithColumn("y", row => row.Index % 9 == 0 ? null : row.Number("y")), "y", "x1").Count);
    }

    // Two scores, each with a quarter of the rows in each arm.
    private static int TiedMatches(int rows)
    {
        StudyData data = StudyData.Empty
            .WithColumn("treated", Enumerable.Range(0, rows).Select(row => row % 2))
            .WithColumn("score", row => row.Index % 4 < 2 ? 0.4 : 0.6);
        return Study.Of("treated").WithPropensity(PropensityModel.Known("score")).Adjust(data).ToMatchTable().RowCount;
    }

    private static void Try(string name, Func<object> job)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        string outcome;
        try
        {
            outcome = $"{job()}";
        }
        catch (StudyDataException refusal)
        {
            outcome = $"Refused: {refusal.Message}";
        }

        Console.WriteLine($"| {name} | {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F1} | {outcome} |");
    }
}
