using System.Diagnostics;

namespace PropensityMatching.Benchmarks;

/// <summary>How long other work waits for the thread pool while a request is running a fit on every core.</summary>
internal static class ServerGuest
{
    private const int PauseMilliseconds = 5;

    public static void Measure()
    {
        Job job = Job.Named("survey");
        StudyData data = SyntheticData.Draw(4 * job.Rows);
        Console.WriteLine("| The server is | Requests | Median delay (ms) | Longest delay (ms) |");
        Console.WriteLine("|---|---:|---:|---:|");
        Report("Idle", DelaysDuring(Task.Delay(1000)));
        Report("Running a fit", DelaysDuring(Task.Run(() => job.Fit(data))));
    }

    /// <summary>Queues one empty request after another until the task ends, and times the wait of each.</summary>
    private static List<double> DelaysDuring(Task task)
    {
        List<double> delays = [];
        using var served = new SemaphoreSlim(0);
        do
        {
            Thread.Sleep(PauseMilliseconds);
            long queued = Stopwatch.GetTimestamp();
            ThreadPool.QueueUserWorkItem(_ => served.Release());
            served.Wait();
            delays.Add(Stopwatch.GetElapsedTime(queued).TotalMilliseconds);
        }
        while (!task.IsCompleted);

        task.GetAwaiter().GetResult();
        return delays;
    }

    private static void Report(string state, List<double> delays) =>
        Console.WriteLine($"| {state} | {delays.Count} | {Timing.Median(delays):F2} | {delays.Max():F1} |");
}
