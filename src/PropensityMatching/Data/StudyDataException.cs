namespace PropensityMatching;

/// <summary>A fault in the data. The message names the column, the first rows and the remedy.</summary>
public sealed class StudyDataException : Exception
{
    internal StudyDataException(string message, string? column = null, IReadOnlyList<int>? rows = null)
        : base(message)
    {
        Column = column;
        Rows = rows ?? [];
    }

    /// <summary>The column at fault, or null when the fault is not in one column.</summary>
    public string? Column { get; }

    /// <summary>The first rows at fault, as indexes from 0. Messages count rows from 1.</summary>
    public IReadOnlyList<int> Rows { get; }
}
