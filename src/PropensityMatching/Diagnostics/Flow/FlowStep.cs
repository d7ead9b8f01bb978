namespace PropensityMatching;

/// <summary>
/// One line of a <see cref="RowFlow"/>: the rows that remain, or those that were removed for one reason.
/// </summary>
public sealed record FlowStep
{
    /// <summary>What the rows are, or why they were removed.</summary>
    public string Description { get; init; } = "";

    /// <summary>Whether these rows were removed. Otherwise they are all the rows that remain.</summary>
    public bool IsRemoval { get; init; }

    /// <summary>The rows, including any whose treatment is missing or is neither arm.</summary>
    public int Count { get; init; }

    /// <summary>The treated among them; null if the treatment column was made or replaced after this step.</summary>
    public int? Treated { get; init; }

    /// <summary>The controls among them; null when <see cref="Treated"/> is.</summary>
    public int? Control { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
