namespace PropensityMatching.Benchmarks;

/// <summary>Times each job beside R, on the rows that R writes.</summary>
internal static class Ratios
{
    private static readonly string BaselineScript = Path.Combine(AppContext.BaseDirectory, "baseline.R");

    public static void Compare(IEnumerable<Job> jobs)
    {
        Console.WriteLine(
            "| Job | Rows | R (s) | Warm (ms) | Ratio | Goal | First call (ms) | Ratio | Estimate (SE): R | Ours |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|---:|---|---|");
        string csv = Path.GetTempFileName();
        foreach (Job job in jobs)
        {
            double[] r = Timing.MedianOfRuns("Rscript", BaselineScript, job.Name, $"{job.Rows}", csv)[1..];
            double[] ours = Timing.MedianOfRuns(Environment.ProcessPath!, "job", job.Name, csv);
            Console.WriteLine(
                $"| `{job.Name}` | {job.Rows:N0} | {r[0]:F2} | {1000 * ours[1]:F1} | {r[0] / ours[1]:F0}× | "
                    + $"{job.Goal}× | {1000 * ours[0]:F0} | {r[0] / ours[0]:F1}× | {r[1]:G7} ({r[2]:G3}) | "
                    + $"{ours[2]:G7} ({ours[3]:G3}) |");
        }

        File.Delete(csv);
    }

    /// <summary>
    /// Prints the seconds of the first and of a warm call, the estimate and its error. Needs a new process.
    /// </summary>
    public static void TimeOne(string name, string csv)
    {
        StudyData data = StudyData.ReadCsv(csv);
        Effect? effect = null;
        double first = Timing.Seconds(() => effect = Job.Named(name).Fit(data));
        Job job = Job.Named(name);
        Console.WriteLine(
            $"{first} {Timing.WarmSeconds(() => job.Fit(data))} {effect!.Estimate} {effect.StandardError}");
    }
}
