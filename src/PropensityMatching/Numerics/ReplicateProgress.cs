namespace PropensityMatching;

/// <summary>How far a variance method has come. Reports arrive in order, about once for each percent.</summary>
public readonly record struct ReplicateProgress
{
    internal ReplicateProgress(int completed, int total)
    {
        Completed = completed;
        Total = total;
    }

    /// <summary>The replicates finished so far.</summary>
    public int Completed { get; }

    /// <summary>The replicates to run in all.</summary>
    public int Total { get; }
}
