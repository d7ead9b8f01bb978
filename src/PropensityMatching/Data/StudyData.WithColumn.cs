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

    /// <summary>
    /// These data with a copy of values of any other type, in place of any column of that name: numbers, flags, dates,
    /// durations, enums or database types, each of which may be null for missing. Anything else becomes text.
    /// </summary>
    /// <exception cref="ArgumentException">The name is blank, or there is not one value for each row.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public StudyData WithColumn<T>(string name, IEnumerable<T> values) =>
        With(name, values, () => ValueColumnBuilder.Build(name, values, readsText: false));

    /// <summary>These data with a value computed from each row, in place of any column of that name.</summary>
    /// <exception cref="ArgumentException">The name is blank or null, or the function is null.</exception>
    /// <exception cref="StudyDataException">The function misnames a column, or reads text as a number.</exception>
    public StudyData WithColumn<T>(string name, Func<StudyRow, T> value) => WithColumn(name, Computed(value));

    /// <summary>These data with a number (null is missing) computed from each row, in place of any so named.</summary>
    /// <exception cref="ArgumentException">The name is blank or null, or the function is null.</exception>
    /// <exception cref="StudyDataException">The function misnames a column, or reads text as a number.</exception>
    public StudyData WithColumn(string name, Func<StudyRow, double?> value) => WithColumn(name, Computed(value));

    private IEnumerable<T> Computed<T>(Func<StudyRow, T> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Enumerable.Range(0, RowCount).Select(row => value(new StudyRow(this, row)));
    }

    private StudyData WithSlots(ColumnSlot[] slots) => new(slots, RowCount, _filteredFrom, _reportedRows);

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
        return _slots.Length == 0 ? Of([column]) : WithSlots([.. slots]);
    }
}
