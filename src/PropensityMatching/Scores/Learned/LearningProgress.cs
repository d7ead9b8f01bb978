namespace PropensityMatching;

/// <summary>
/// Reports the learning of a study's scores, one model after another, in whole percents that only rise.
/// </summary>
internal sealed class LearningProgress(int modelCount, IProgress<ReplicateProgress>? progress)
{
    private const int Total = 100;

    private readonly object _gate = new();
    private int _modelsDone;
    private int _reported;

    /// <summary>Says what share of the current model is done.</summary>
    public void Report(double share)
    {
        lock (_gate)
        {
            int percent = (int)(Total * (_modelsDone + share) / modelCount);
            if (percent > _reported)
            {
                _reported = percent;
                progress?.Report(new ReplicateProgress(percent, Total) { IsLearning = true });
            }
        }
    }

    public void FinishModel()
    {
        _modelsDone++;
        Report(0);
    }
}
