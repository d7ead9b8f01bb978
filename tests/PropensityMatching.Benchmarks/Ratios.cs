namespace PropensityMatching.Benchmarks;

/// <summary>Times a plain console program beside R, on the rows that R writes.</summary>
internal static class Ratios
{
    private static readonly string BaselineScript = Path.Combine(AppContext.BaseDirectory, "baseline.R");

    public static void Compare(IEnumerable<Job> jobs)
    {
        using var console = new PlainConsole();
        Console.WriteLine("| Job | R (s) | Warm | First call | Portable | R's answer | Ours |");
        Console.WriteLine("|---|---:|---:|---:|---:|---|---|");
        string csv = Path.GetTempFileName();
        foreach (Job job in jobs)
        {
            double[] r = Timing.MedianOfRuns("Rscript", BaselineScript, job.Name, $"{job.Rows}", csv)[1..];
            double[] ours = Timing.MedianOfRuns(console.Packaged, "job", job.Name, csv);
            double[] portable = Timing.MedianOfRuns(console.Portable, "job", job.Name, csv);
            string Cell(double seconds) => $"{r[0] / seconds:F0}× ({1000 * seconds:F0} ms)";
            Console.WriteLine(
                $"| `{job.Name}` | {r[0]:F2} | {Cell(ours[1])} | {Cell(ours[0])} | {Cell(portable[0])} | "
                    + $"{r[1]:G7} ({r[2]:G3}) | {ours[2]:G7} ({ours[3]:G3}) |");
        }

        File.Delete(csv);
    }

    /// <summary>
    /// From a file to a printed result: a million rows step by step, and a whole process beside MatchIt.
    /// </summary>
    public static void CompareWholeJobs()
    {
        using var console = new PlainConsole();
        string csv = Path.GetTempFileName();
        Timing.Run("Rscript", BaselineScript, "hazard", "1000000", csv);
        string rotterdam = Path.Combine(PlainConsole.Repository, "data", "rotterdam.csv");
        double inR = WholeProcess("Rscript", Path.Combine(AppContext.BaseDirectory, "matchit.R"), rotterdam);

        Console.WriteLine("| Assembly | Read (s) | Fit (s) | Balance (s) | Rotterdam (s) | MatchIt (s) | Ratio |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|");
        (string, string)[] programs = [("Precompiled", console.Packaged), ("Portable", console.Portable)];
        foreach ((string name, string program) in programs)
        {
            double[] steps = Timing.MedianOfRuns(program, "million", csv);
            double ours = WholeProcess(program, "rotterdam", rotterdam);
            Console.WriteLine(
                $"| {name} | {steps[0]:F2} | {steps[1]:F2} | {steps[2]:F2} | "
                    + $"{ours:F2} | {inR:F2} | {inR / ours:F1}× |");
        }

        File.Delete(csv);
    }

    private static double WholeProcess(string program, params string[] arguments) =>
        Timing.Median(Enumerable.Range(0, 5).Select(_ => Timing.Seconds(() => Timing.Run(program, arguments))));
}
