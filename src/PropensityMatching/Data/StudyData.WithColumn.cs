namespace PropensityMatching;

// Adding and replacing columns.
public sealed partial class StudyData
{
    /// <summary>These data with a copy of numbers (NaN is missing), in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn(string name, IEnumerable<double> values) =>
        With(name, values, () => new NumericColumn(name, [.. values]));

    /// <summary>These data with a copy of numbers (null is missing), in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn(string name, IEnumerable<double?> values) =>
        With(name, values, () => new NumericColumn(name, [.. values.Select(value => value ?? double.NaN)]));

    /// <summary>These data with a copy of whole numbers, in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn(string name, IEnumerable<int> values) =>
        With(name, values, () => new NumericColumn(name, [.. values.Select(value => (double)value)]));

    /// <summary>These data with a copy of flags (true is 1), in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn(string name, IEnumerable<bool> values) =>
        With(name, values, () => ValueColumnBuilder.Build(name, values, readsText: true));

    /// <summary>These data with a copy of text (blank is missing), in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn(string name, IEnumerable<string?> values) =>
        With(name, values, () => ValueColumnBuilder.Build(name, values, readsText: false));

    private StudyData With<T>(string name, IEnumerable<T> values, Func<Column> build)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(values);
        Column column = build();
        if (_slots.Length > 0 && column.Length != RowCount)
        {
            throw new ArgumentException(
                $"Column {Wording.Quote(name)} has {column.Length} values, but the data have {RowCount} rows.",
                nameof(values));
        }

        return With(column);
    }

    /// <summary>These data with a column of the right length, in place of any of that name.</summary>
    internal StudyData With(Column column)
    {
        int position = Array.FindIndex(_slots, slot => slot.Name == column.Name);
        List<ColumnSlot> slots = [.. _slots.Where(slot => slot.Name != column.Name)];
        slots.Insert(position < 0 ? slots.Count : position, ColumnSlot.Of(column));
        return _slots.Length == 0 ? Of([column]) : new StudyData([.. slots], RowCount, _filteredFrom, _reportedRows);
    }
}
