namespace PropensityMatching;

/// <summary>
/// The labels of a data set, as given by <see cref="StudyData.WithLabel(string, string)"/>. Whatever has no label keeps
/// its own name.
/// </summary>
public sealed class ColumnLabels
{
    private readonly StudyData _data;

    internal ColumnLabels(StudyData data) => _data = data;

    /// <summary>The label of a column, without its unit.</summary>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string Of(string column) => _data.LabelOf(column) ?? column;

    /// <summary>The label of one level of a column.</summary>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string Of(string column, string level) =>
        _data.SlotOf(column).LevelLabels.GetValueOrDefault(level, level);

    /// <summary>The unit of a column; null if none was given.</summary>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string? UnitOf(string column) => _data.SlotOf(column).Unit;

    /// <summary>One of the library's descriptions or warnings, with labels where it names columns.</summary>
    public string Relabel(string description) => new Relabelling(_data).OfSentence(Require.NotNull(description));
}
