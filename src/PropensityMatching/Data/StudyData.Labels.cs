namespace PropensityMatching;

// Variable labels.
public sealed partial class StudyData
{
    /// <summary>
    /// What a column holds, in words, or null. Labels come from Stata and SAS files, from a second header row, and
    /// from <see cref="WithLabel"/>. Replacing a column drops its label.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public string? LabelOf(string column) => _slots[_index.Find(Require.NotNull(column))].Label;

    /// <summary>These data with a label for a column. A null or blank label removes it.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public StudyData WithLabel(string column, string? label) =>
        WithChanged(column, slot => slot with { Label = string.IsNullOrWhiteSpace(label) ? null : label.Trim() });

    private StudyData WithChanged(string column, Func<ColumnSlot, ColumnSlot> change)
    {
        int position = _index.Find(Require.NotNull(column));
        ColumnSlot[] slots = [.. _slots];
        slots[position] = change(slots[position]);
        return WithSlots(slots);
    }
}
