namespace PropensityMatching.Benchmarks;

/// <summary>How the processor time and the allocations of a job grow with its columns, levels or records.</summary>
internal static class Growth
{
    private const string Header = "| Job | Size | CPU (s) | Ratio | Allocated (MB) |\n|---|---:|---:|---:|---:|";

    /// <summary>Every column but the treatment and the outcome misses a tenth of its values.</summary>
    public static void OfImputation(int rows)
    {
        Imputation all = Imputation.ChainedEquations(2).WithMaxThreads(1);
        Console.WriteLine(Header);
        foreach (int flagEvery in new[] { int.MaxValue, 4 })
        {
            Action Imputing(Imputation imputation, int columns)
            {
                StudyData data = DrawGappy(rows, columns, flagEvery);
                return () => imputation.Impute(data, [.. data.ColumnNames]);
            }

            string kind = flagEvery == 4 ? "a quarter 0/1" : "numbers";
            Compare($"Imputing {kind}", 20, 200, columns => Imputing(all, columns));
            Imputation limited = all.WithMaxPredictors(15, "treated", "y");
            Compare($"Imputing {kind}, from 15 each", 20, 200, columns => Imputing(limited, columns));
        }
    }

    /// <summary>Fifty records for each row, in random order, of 10,000 codes of which a few are common.</summary>
    public static void OfCodes(int rows)
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(0, 10_000).Select(code => $"D{code}")];
        IEnumerable<int> records = Enumerable.Range(0, 50 * rows);
        StudyData people = StudyData.Empty.WithColumn("id", Enumerable.Range(0, rows));
        StudyData table = StudyData.Empty
            .WithColumn("id", records.Select(_ => random.Next(rows)))
            .WithColumn("code", records.Select(_ => names[(int)Math.Pow(names.Length, random.NextDouble()) - 1]));

        Console.WriteLine(Header);
        Print("Joining codes", table.RowCount, Cost(() => people.WithCodes("dx", table, "id", "code")), ratio: 1);
    }

    public static void OfSubgroups(int rows)
    {
        var random = new Random(1);
        StudyData data = SyntheticData.Draw(rows, covariates: 3)
            .WithColumn("w", _ => 1 + random.NextDouble())
            .WithColumn("psu", row => row.Index / 20)
            .WithColumn("stratum", row => row.Index / 200)
            .WithColumn("by10", _ => random.Next(10))
            .WithColumn("by100", _ => random.Next(100));
        (string Name, SurveyDesign Design)[] designs =
        [
            ("weights", SurveyDesign.Of("w")),
            ("strata and clusters", SurveyDesign.Of("w").WithStrata("stratum").WithClusters("psu")),
        ];

        Console.WriteLine(Header);
        foreach ((string name, SurveyDesign design) in designs)
        {
            MeanDifferenceEstimator mean = Study.Of("treated").WithPropensity(SyntheticData.Formula(3))
                .WithAdjustment(Adjustment.Weighting()).WithSurvey(design).WithMaxThreads(1).MeanDifference("y");
            Compare($"Subgroups, {name}", 10, 100, levels => () => mean.FitSubgroups(data, $"by{levels}"));
        }
    }

    private static StudyData DrawGappy(int rows, int columns, int flagEvery)
    {
        var random = new Random(1);
        double[] common = [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble() - 0.5)];
        double Draw(double shared) => shared + random.NextDouble() - 0.5;
        StudyData data = StudyData.Empty
            .WithColumn("treated", common.Select(shared => Draw(shared) > 0))
            .WithColumn("y", common.Select(Draw));
        for (int column = 2; column < columns; column++)
        {
            double Value(double shared) => column % flagEvery == 0 ? Math.Sign(Draw(shared)) : Draw(shared);
            data = data.WithColumn(
                $"x{column}", common.Select(shared => random.Next(10) == 0 ? double.NaN : Value(shared)));
        }

        return data;
    }

    private static void Compare(string job, int small, int large, Func<int, Action> jobOfSize)
    {
        // The small job is repeated until the runtime has compiled it fully, and then averaged.
        const int Repeats = 5;
        Action ofSmall = jobOfSize(small);
        Timing.WarmSeconds(ofSmall);
        (double Seconds, double Bytes)[] costs = [.. Enumerable.Range(0, Repeats).Select(_ => Cost(ofSmall))];
        (double Seconds, double Bytes) first = (costs.Average(cost => cost.Seconds), costs[0].Bytes);
        (double Seconds, double Bytes) second = Cost(jobOfSize(large));
        Print(job, small, first, ratio: 1);
        Print(job, large, second, second.Seconds / first.Seconds);
    }

    private static (double Seconds, double Bytes) Cost(Action job)
    {
        GC.Collect();
        (TimeSpan time, long bytes) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes(precise: true));
        job();
        return ((Environment.CpuUsage.TotalTime - time).TotalSeconds, GC.GetTotalAllocatedBytes(precise: true) - bytes);
    }

    private static void Print(string job, int size, (double Seconds, double Bytes) cost, double ratio) =>
        Console.WriteLine($"| {job} | {size:N0} | {cost.Seconds:F3} | {ratio:F1} | {cost.Bytes / 1e6:N0} |");
}
