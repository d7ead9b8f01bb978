namespace PropensityMatching;

/// <summary>How far a fit has come. Reports arrive in order, about once for each percent of a stage.</summary>
public readonly record struct ReplicateProgress
{
    internal ReplicateProgress(int completed, int total)
    {
        Completed = completed;
        Total = total;
    }

    /// <summary>The replicates finished so far; in a repeated analysis, the data sets or levels.</summary>
    public int Completed { get; }

    /// <summary>The number to run in all.</summary>
    public int Total { get; }

    /// <summary>
    /// Whether the stage is the learning of scores, which comes before any replicates and is counted in percent.
    /// </summary>
    public bool IsLearning { get; internal init; }
}
