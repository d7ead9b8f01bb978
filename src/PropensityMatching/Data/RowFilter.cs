namespace PropensityMatching;

/// <summary>A call of <see cref="StudyData.Where(Func{StudyRow, bool})"/>, as its result remembers it.</summary>
/// <param name="Source">The data that were filtered.</param>
/// <param name="Rows">Where the kept rows are in them.</param>
/// <param name="Name">What the flow of rows calls the filter; null if it was given no name.</param>
internal sealed record RowFilter(StudyData Source, int[] Rows, string? Name)
{
    /// <summary>Where in the source the removed rows are in which the condition read a missing value.</summary>
    public int[] RowsWithGaps { get; init; } = [];

    /// <summary>The column of which the rows are one subgroup; null for any other filter.</summary>
    public string? By { get; init; }

    /// <summary>What this subgroup shares with the others of its analysis; null for any other filter.</summary>
    public SharedValues? Shared { get; init; }
}
