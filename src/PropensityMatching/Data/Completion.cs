namespace PropensityMatching;

/// <summary>
/// How a completed data set was made. Its columns carry this through filters and changes, so that a later analysis can
/// report and check it.
/// </summary>
/// <param name="Method">The imputation in words.</param>
/// <param name="Count">How many data sets it made.</param>
/// <param name="ColumnsUsed">The columns that its models knew, as the data spell them.</param>
internal sealed record Completion(string Method, int Count, string[] ColumnsUsed)
{
    /// <summary>The column within whose levels it imputed, or null.</summary>
    public string? Groups { get; init; }

    /// <summary>Whether a time to an event entered the models as its status and cumulative hazard.</summary>
    public bool UsesFollowUp { get; init; }

    /// <summary>For each imputed column, the columns that a limit kept out of its model.</summary>
    public ILookup<string, string> LeftOut { get; init; } = Array.Empty<string>().ToLookup(name => name);

    public IReadOnlyList<StudyWarning> Warnings { get; init; } = [];

    /// <summary>The course of this data set's own chain.</summary>
    public ChainTrace[] Traces { get; init; } = [];
}
