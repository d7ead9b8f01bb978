namespace PropensityMatching;

/// <summary>Counts the finished items of a parallel loop, and reports in order, about once for each percent.</summary>
internal sealed class ProgressCounter(int total, IProgress<ReplicateProgress> progress)
{
    private readonly object _gate = new();
    private readonly int _reportEvery = Math.Max(1, total / 100);
    private int _completed;

    public void CountOne()
    {
        lock (_gate)
        {
            _completed++;
            if (_completed % _reportEvery == 0 || _completed == total)
            {
                progress.Report(new ReplicateProgress(_completed, total));
            }
        }
    }
}
