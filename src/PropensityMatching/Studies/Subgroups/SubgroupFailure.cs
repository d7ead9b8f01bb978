namespace PropensityMatching;

/// <summary>A level in which the analysis could not be made.</summary>
public sealed record SubgroupFailure
{
    /// <summary>The level, as the data spell it.</summary>
    public string Level { get; init; } = "";

    /// <summary>The number of its rows.</summary>
    public int RowCount { get; init; }

    /// <summary>Why the fit failed.</summary>
    public string Reason { get; init; } = "";
}
