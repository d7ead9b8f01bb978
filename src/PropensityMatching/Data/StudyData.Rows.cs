namespace PropensityMatching;

// Moving values between the rows of one person.
public sealed partial class StudyData
{
    /// <summary>The same data, but for one column, in which each row has the value of another.</summary>
    internal StudyData WithValuesFrom(string column, int[] sources) => WithChanged(column, slot => slot.Take(sources));

    /// <summary>Some rows, with repeats, as a table for the user, which errors call by its own row numbers.</summary>
    internal StudyData Expand(int[] rows)
    {
        StudyData taken = Take(rows);
        return new StudyData(taken._slots, rows.Length, taken._filteredFrom, reportedRows: null);
    }

    /// <summary>Adds a numeric column again under another name. It is read only if it is used.</summary>
    internal StudyData WithCopy(string column, string name)
    {
        var copy = ColumnSlot.Of(name, () => new NumericColumn(name, GetNumeric(column, role: null).Values));
        return WithSlots([.. _slots.Where(slot => slot.Name != name), copy]);
    }

    /// <summary>Gives a column a warning that every analysis which reads it repeats.</summary>
    internal StudyData WithWarningOn(string column, StudyWarning? warning) =>
        WithChanged(column, slot => slot with { Warning = warning });
}
