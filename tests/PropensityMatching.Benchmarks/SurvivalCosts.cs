namespace PropensityMatching.Benchmarks;

/// <summary>What competing events, delayed entry, censoring weights and augmentation cost.</summary>
internal static class SurvivalCosts
{
    private const int Rows = 1_000_000;

    private static readonly Study Weighted = Job.Study.WithAdjustment(Adjustment.Weighting());
    private static readonly FollowUp Plain = FollowUp.Of("time", "status");
    private static readonly FollowUp Competing = FollowUp.Of("time", "cause").WithCompetingEvents(2).WithEntry("entry");

    public static void Measure()
    {
        Console.WriteLine("| Times | Fit | Time (ms) | Against the first | CPU (ms) | Allocated (MB) |");
        Console.WriteLine("|---|---|---:|---:|---:|---:|");
        foreach (bool areDistinct in new[] { false, true })
        {
            string times = areDistinct ? "All distinct" : "Whole days";
            StudyData data = Draw(Rows, areDistinct);
            Compare(
                times,
                ("Hazard ratio", () => Weighted.HazardRatio(Plain).Fit(data)),
                ("Cause-specific, with entry", () => Weighted.HazardRatio(Competing).Fit(data)),
                ("Fine–Gray, with entry", () => Weighted.HazardRatio(Competing).WithFineGray().Fit(data)),
                ("Incidence, with entry", () => Weighted.Risk(Competing, 1000).Fit(data)));

            StudyData tenth = Draw(Rows / 10, areDistinct);
            HazardRatioEstimator censored = Weighted.HazardRatio(Plain.WithCensoring("x1 + x2 + x3"));
            Compare(
                times,
                ("Censoring weights, 100,000 rows", () => censored.Fit(tenth)),
                ("Censoring weights", () => censored.Fit(data)));

            HazardRatioEstimator augmented = Job.Study.WithPrognostic(PrognosticModel.Cox(Plain, Job.Covariates))
                .WithAdjustment(Adjustment.AugmentedWeighting())
                .HazardRatio(Plain);
            Compare(
                times,
                ("Augmented, 100,000 rows, alone", () => augmented.WithVariance(VarianceMethod.None()).Fit(tenth)),
                ("Augmented, 100,000 rows", () => augmented.Fit(tenth)));
        }
    }

    private static void Compare(string times, params (string Name, Action Fit)[] fits)
    {
        double? first = null;
        foreach ((string name, Action fit) in fits)
        {
            GC.Collect();
            double seconds = Timing.WarmSeconds(fit);
            first ??= seconds;
            long bytesBefore = GC.GetTotalAllocatedBytes();
            TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;
            fit();
            double cpu = (Environment.CpuUsage.TotalTime - cpuBefore).TotalMilliseconds;
            double megabytes = (GC.GetTotalAllocatedBytes() - bytesBefore) / 1e6;
            Console.WriteLine(
                $"| {times} | {name} | {1000 * seconds:F0} | {seconds / first:F1}× | {cpu:F0} | {megabytes:F0} |");
        }
    }

    // A third of the events compete, and two rows in three enter within the first half of their follow-up.
    private static StudyData Draw(int rows, bool areDistinct)
    {
        var random = new RandomStream(seed: 1, stream: 1);
        StudyData data = SyntheticData.Draw(rows);
        double[] times = [.. data.Numbers("time").Select(day => areDistinct ? day - random.NextUniform() : day)];
        double[] entries = [.. times.Select((time, row) => row % 3 == 0 ? 0 : time * random.NextUniform() / 2)];
        return data.WithColumn("time", times)
            .WithColumn("entry", areDistinct ? entries : entries.Select(Math.Floor))
            .WithColumn(
                "cause", data.Numbers("status").Select(status => random.NextIndex(3) == 0 ? 2 * status : status));
    }
}
