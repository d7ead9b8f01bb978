namespace PropensityMatching.Benchmarks;

/// <summary>How weighted Kaplan–Meier curves grow with the number of groups, in a heap of 512 MB.</summary>
internal static class CurveGroups
{
    public static void Measure(int rows)
    {
        AppContext.SetData("GCHeapHardLimit", 512_000_000UL);
        GC.RefreshMemoryLimit();
        var random = new RandomStream(seed: 1, stream: 1);
        StudyData drawn = SyntheticData.Draw(rows).WithColumn("w", _ => 0.5 + random.NextUniform());
        KaplanMeier model = KaplanMeier.Of(FollowUp.Of("time", "status")).WithWeights("w").WithGroups("group");
        Console.WriteLine("| Times | 10 groups (CPU ms) | 100 groups | Growth |\n|---|---:|---:|---:|");
        foreach (bool areDistinct in (bool[])[false, true])
        {
            StudyData data =
                drawn.WithColumn("time", row => row.Number("time") - (areDistinct ? random.NextUniform() : 0));
            double Cost(int groups)
            {
                StudyData grouped = data.WithColumn("group", row => row.Index % groups);
                model.Fit(grouped);
                TimeSpan before = Environment.CpuUsage.TotalTime;
                model.Fit(grouped);
                return (Environment.CpuUsage.TotalTime - before).TotalMilliseconds;
            }

            Cost(10);
            (double few, double many) = (Cost(10), Cost(100));
            Console.WriteLine(
                $"| {(areDistinct ? "All distinct" : "Whole days")} | {few:F0} | {many:F0} | {many / few:F1}× |");
        }
    }
}
