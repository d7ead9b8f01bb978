namespace PropensityMatching.Benchmarks;

/// <summary>An augmented risk with censoring weights and its error, against R's riskRegression::ate.</summary>
internal static class AugmentedRisk
{
    private const double Horizon = 1000;

    private static readonly FollowUp Followed = FollowUp.Of("time", "status");

    private static readonly RiskEstimator Estimator = Job.Study
        .WithPrognostic(PrognosticModel.Cox(Followed, Job.Covariates))
        .WithAdjustment(Adjustment.AugmentedWeighting().WithoutNormalization())
        .Risk(Followed.WithCensoring(Job.Covariates), Horizon);

    /// <param name="rows">The rows of the comparison. R's memory grows with their square.</param>
    public static void Compare(int rows)
    {
        Console.WriteLine("| Program | Rows | Time (ms) | Allocated (MB) | Difference | Std. error |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|");
        StudyData data = SyntheticData.Draw(rows);
        double ours = Measure(data);
        double tenfold = Measure(SyntheticData.Draw(10 * rows));

        string csv = Path.GetTempFileName();
        try
        {
            data.WriteCsv(csv);
            double[] peer = Timing.Run("Rscript", Path.Combine(AppContext.BaseDirectory, "augmented.R"), csv);
            Console.WriteLine($"| riskRegression | {rows:N0} | {1000 * peer[0]:F0} | | {peer[1]:F5} | {peer[2]:F5} |");
            Console.WriteLine(
                $"{peer[0] / ours:F0} times as fast. Ten times the rows take {tenfold / ours:F1} times as long.");
        }
        finally
        {
            File.Delete(csv);
        }
    }

    private static double Measure(StudyData data)
    {
        double seconds = Timing.WarmSeconds(() => Estimator.Fit(data));
        long before = GC.GetTotalAllocatedBytes();
        Effect difference = Estimator.Fit(data).Differences[0];
        double megabytes = (GC.GetTotalAllocatedBytes() - before) / 1e6;
        Console.WriteLine(
            $"| This library | {data.RowCount:N0} | {1000 * seconds:F1} | {megabytes:F0} | {difference.Estimate:F5} | "
                + $"{difference.StandardError:F5} |");
        return seconds;
    }
}
