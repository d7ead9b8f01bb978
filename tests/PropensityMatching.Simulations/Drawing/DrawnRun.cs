using System.Collections.Concurrent;
using System.Diagnostics;

namespace PropensityMatching.Simulations;

/// <summary>Fits analyses to a series of drawn designs. The number of threads changes nothing.</summary>
internal sealed class DrawnRun(DrawnFit[] fits, int firstSeed, int designs)
{
    private readonly Attempt?[][] _attempts = Array.ConvertAll(fits, _ => new Attempt?[designs]);
    private readonly long[] _ticks = new long[fits.Length];
    private readonly ConcurrentDictionary<string, string> _refusals = [];
    private long _drawingTicks;

    /// <summary>For each fit that was refused, one of the messages.</summary>
    public IReadOnlyDictionary<string, string> Refusals => _refusals;

    public SliceTally[] Run(int threads, Action advance)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, designs), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads },
            index =>
            {
                FitDesign(index);
                advance();
            });

        // The clock runs on while other programs have the cores, so it only shares out the processor time.
        double secondsPerTick = (Environment.CpuUsage.TotalTime - before).TotalSeconds / (_ticks.Sum() + _drawingTicks);
        return
        [
            .. from fit in fits.Index()
               from tally in SliceTally.Of(fit.Item, _attempts[fit.Index].OfType<Attempt>())
               let seconds = tally.Slice == SliceTally.Right ? _ticks[fit.Index] * secondsPerTick : 0
               select tally with { FirstSeed = firstSeed, Seconds = seconds },
        ];
    }

    private static double LengthOf(Verdict? verdict) => verdict?.Finding.Upper - verdict?.Finding.Lower ?? double.NaN;

    private void FitDesign(int index)
    {
        int seed = firstSeed + index;
        DrawnDesign design = DrawnSample.DesignOf(seed);
        int[] chosen =
            [.. Enumerable.Range(0, fits.Length).Where(fit => seed % fits[fit].OneIn == 0 && fits[fit].Where(design))];
        if (chosen.Length == 0)
        {
            return;
        }

        long start = Stopwatch.GetTimestamp();
        var sample = new DrawnSample(seed, design);
        Interlocked.Add(ref _drawingTicks, Stopwatch.GetTimestamp() - start);

        Dictionary<string, Verdict?> verdicts = [];
        Verdict? VerdictOf(DrawnFit fit) =>
            verdicts.TryGetValue(fit.Name, out Verdict? known) ? known : verdicts[fit.Name] = Try(fit, sample, seed);

        foreach (int position in chosen)
        {
            start = Stopwatch.GetTimestamp();
            Verdict? verdict = VerdictOf(fits[position]);
            Verdict? yardstick = fits[position].Yardstick is DrawnFit other ? VerdictOf(other) : null;
            _attempts[position][index] = new Attempt(design, verdict, LengthOf(verdict) / LengthOf(yardstick));
            Interlocked.Add(ref _ticks[position], Stopwatch.GetTimestamp() - start);
        }
    }

    private Verdict? Try(DrawnFit fit, DrawnSample sample, int seed)
    {
        try
        {
            return fit.Fit(sample);
        }
        catch (Exception refusal) when (refusal is EstimationException or StudyDataException)
        {
            _refusals.TryAdd(fit.Name, $"at seed {seed}: {refusal.Message}");
            return null;
        }
        catch (Exception fault)
        {
            throw new InvalidOperationException($"{fit.Name} failed at seed {seed}, on {sample.Design}.", fault);
        }
    }
}
