using System.Collections.Concurrent;
using System.Diagnostics;

namespace PropensityMatching.Simulations;

/// <summary>
/// Fits a scenario's methods to its samples. Each sample has its own random stream and its own place in the results,
/// so the number of threads changes nothing.
/// </summary>
internal sealed class ScenarioRun(Scenario scenario, int firstSeed)
{
    private readonly Finding?[][] _findings = [.. scenario.Methods.Select(method => new Finding?[method.Samples])];
    private readonly long[] _ticks = new long[scenario.Methods.Count];
    private readonly ConcurrentDictionary<string, string> _failures = [];

    public int FitCount => scenario.Methods.Sum(method => method.Samples);

    /// <summary>The message of one of the method's failed fits.</summary>
    public string FailureOf(string method) => _failures[method];

    public Tally[] Run(int threads, Action fitted)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        IEnumerable<int> samples = Enumerable.Range(0, scenario.Methods.Max(method => method.Samples));

        // The first samples take the costly methods too, so they are dealt one at a time and not in ranges.
        Parallel.ForEach(
            Partitioner.Create(samples, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads },
            sample => FitSample(sample, fitted));

        // The clock runs on while other programs have the cores, so it only shares out the processor time.
        double secondsPerTick = (Environment.CpuUsage.TotalTime - before).TotalSeconds / _ticks.Sum();
        return [.. scenario.Methods.Select((method, index) => Tally.Of(scenario.Name, method, _findings[index]) with
        {
            FirstSeed = firstSeed,
            Seconds = _ticks[index] * secondsPerTick,
        })];
    }

    private void FitSample(int sample, Action fitted)
    {
        var draws = new Draws(scenario.Name, firstSeed + sample);
        Study study = Study.Of(Scenario.Treatment).WithSeed(draws.Below(int.MaxValue)).WithMaxThreads(1);
        StudyData data = scenario.Draw(draws);
        foreach ((int index, Method method) in scenario.Methods.Index().Where(entry => sample < entry.Item.Samples))
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                _findings[index][sample] = method.Fit(study, data);
            }
            catch (Exception failure) when (failure is EstimationException or StudyDataException)
            {
                _failures.TryAdd(method.Name, failure.Message);
            }

            Interlocked.Add(ref _ticks[index], Stopwatch.GetTimestamp() - start);
            fitted();
        }
    }
}
