using System.Diagnostics;
using System.Globalization;

namespace PropensityMatching.Benchmarks;

/// <summary>Times calls in this process, and runs other processes.</summary>
internal static class Timing
{
    private const int FewestCalls = 3;
    private const int Processes = 5;
    private const double WarmingSeconds = 1.5;
    private const double MeasuringSeconds = 2;

    public static double Seconds(Action call)
    {
        long start = Stopwatch.GetTimestamp();
        call();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median time of a call, once the runtime has compiled it fully.</summary>
    public static double WarmSeconds(Action call)
    {
        Repeat(call, 1, WarmingSeconds);
        return Median(Repeat(call, FewestCalls, MeasuringSeconds));
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>Runs a command five times, and gives the median of each number that it prints.</summary>
    public static double[] MedianOfRuns(string program, params string[] arguments)
    {
        double[][] runs = [.. Enumerable.Range(0, Processes).Select(_ => Run(program, arguments))];
        return [.. runs[0].Select((_, index) => Median(runs.Select(run => run[index])))];
    }

    /// <summary>Runs a command, and gives the numbers that it prints.</summary>
    public static double[] Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ?
            [
                .. output
                    .Split()
                    .Where(word => double.TryParse(word, out _))
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
            ]
            : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}.");
    }

    private static List<double> Repeat(Action call, int fewest, double seconds)
    {
        List<double> times = [];
        while (times.Count < fewest || times.Sum() < seconds)
        {
            times.Add(Seconds(call));
        }

        return times;
    }
}
