using System.Diagnostics;

namespace PropensityMatching.Benchmarks;

/// <summary>How time and memory grow with the rows.</summary>
internal static class Scale
{
    private const int LargestRows = 10_000_000;
    private const double Mebibyte = 1 << 20;

    public static void CompareTenfold(IEnumerable<Job> jobs)
    {
        Console.WriteLine(
            "| Job | Rows | Time (ms) | At ten times the rows (ms) | Growth |\n|---|---:|---:|---:|---:|");
        foreach (Job job in jobs)
        {
            // A new process each time, so that no job inherits the heap of another.
            double Measure(int rows) =>
                1000 * Timing.Run(Environment.ProcessPath!, "synthetic", job.Name, $"{rows}")[0];
            (double small, double large) = (Measure(job.Rows), Measure(10 * job.Rows));
            Console.WriteLine($"| `{job.Name}` | {job.Rows:N0} | {small:F1} | {large:F1} | {large / small:F1}× |");
        }
    }

    public static void TimeOne(Job job, int rows)
    {
        StudyData data = SyntheticData.Draw(rows);
        Console.WriteLine(Timing.WarmSeconds(() => job.Fit(data)));
    }

    /// <summary>
    /// Reads ten million rows and fits the hazard job in a new process, and has R read the same file.
    /// </summary>
    public static void MeasureLargest()
    {
        string csv = Path.GetTempFileName();
        SyntheticData.Draw(LargestRows).WriteCsv(csv);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        double[] ours = Timing.MedianOfRuns(Environment.ProcessPath!, "peak", csv);
        double fread = Timing.MedianOfRuns(
            "Rscript",
            "-e",
            "cat(system.time(data.table::fread(commandArgs(TRUE)[1], nThread = 2, showProgress = FALSE))[['elapsed']])",
            csv)[0];
        File.Delete(csv);
        Console.WriteLine(
            $"Reading: {ours[0]:F1} s, {ours[0] / fread:F1} times the {fread:F1} s of fread on two threads. "
                + $"Fitting: {ours[1]:F1} s.");
        Console.WriteLine(
            $"Peak memory: {ours[3]:F0} MiB, {ours[3] / ours[2]:F2} times the {ours[2]:F0} MiB of the data.");
    }

    /// <summary>Prints the seconds to read and to fit, the data's size, and the process's peak memory.</summary>
    public static void Peak(string csv)
    {
        StudyData data = StudyData.Empty;
        double reading = Timing.Seconds(() => data = StudyData.ReadCsv(csv));
        double fitting = Timing.Seconds(() => Job.Named("hazard").Fit(data));
        using var process = Process.GetCurrentProcess();
        double size = (double)sizeof(double) * data.RowCount * data.ColumnNames.Count;
        Console.WriteLine($"{reading} {fitting} {size / Mebibyte} {process.PeakWorkingSet64 / Mebibyte}");
    }
}
