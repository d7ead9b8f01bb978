namespace PropensityMatching;

/// <summary>
/// A table with one row for each unit of a study, and columns of numbers or text. It is immutable and safe to share
/// between threads. A column is found by its exact name, or else ignoring case and padding.
/// </summary>
public sealed partial class StudyData
{
    private readonly ColumnSlot[] _slots;
    private readonly ColumnIndex _index;

    private readonly RowFilter? _filteredFrom;

    // The row numbers that the user knows, when Take has changed them.
    private readonly int[]? _reportedRows;

    private StudyData(ColumnSlot[] slots, int rowCount, RowFilter? filteredFrom, int[]? reportedRows)
    {
        _slots = slots;
        _index = new ColumnIndex([.. slots.Select(slot => slot.Name)]);
        _filteredFrom = filteredFrom;
        _reportedRows = reportedRows;
        RowCount = rowCount;
    }

    /// <summary>Data with no rows or columns. The first column added sets the number of rows.</summary>
    public static StudyData Empty { get; } = Of([]);

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The names of the columns, in order.</summary>
    public IReadOnlyList<string> ColumnNames => _index.Names;

    /// <summary>Every column in order, even two of one name. Each is read only when it is reached.</summary>
    internal IEnumerable<Column> AllColumns => _slots.Select(slot => slot.Content.Value);

    /// <summary>The filter that made these data; null if they were not filtered.</summary>
    internal RowFilter? LastFilter => _filteredFrom;

    /// <summary>The numbers of a column, with NaN for missing. True and Yes are 1; false and No are 0.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column, or it holds text.</exception>
    public IReadOnlyList<double> Numbers(string column) => Array.AsReadOnly(GetNumeric(column, role: null).Values);

    /// <summary>The cells of any column as text, with null for missing.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="column"/> is null.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public IReadOnlyList<string?> Texts(string column) =>
        [.. Enumerable.Range(0, RowCount).Select(GetColumn(column).Text)];

    /// <summary>
    /// The rows that meet a condition, numbered afresh. The result remembers the whole, so that a subgroup of a
    /// survey keeps the clusters and strata of its design.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="condition"/> is null.</exception>
    /// <exception cref="StudyDataException">The condition misnames a column, or reads text as a number.</exception>
    public StudyData Where(Func<StudyRow, bool> condition) => Filter(condition, name: null);

    /// <summary>The rows that meet a criterion, which the flow of rows names beside the count removed.</summary>
    /// <param name="name">What the kept rows have in common, such as "Aged 18 or over".</param>
    /// <param name="condition">True for a row that is kept.</param>
    /// <exception cref="ArgumentException">The name is blank, or the condition is null.</exception>
    /// <exception cref="StudyDataException">The condition misnames a column, or reads text as a number.</exception>
    public StudyData Where(string name, Func<StudyRow, bool> condition)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Filter(condition, name);
    }

    /// <summary>Like Where on one column, but errors still call the rows by their numbers here.</summary>
    internal StudyData Subgroup(string by, string name, int[] rows, SharedValues? shared = null) => new(
        FilteredSlots(rows),
        rows.Length,
        new RowFilter(this, rows, name) { By = by, Shared = shared },
        _reportedRows is null ? rows : Compose(_reportedRows, rows));

    /// <summary>Whether the column was there, as it is now, before the last filter.</summary>
    internal bool CameThroughFilter(string column) => _slots[_index.Find(column)].FiltersPassed > 0;

    internal static StudyData Of(IReadOnlyList<Column> columns) =>
        new([.. columns.Select(ColumnSlot.Of)], columns.Count == 0 ? 0 : columns[0].Length, null, null);

    /// <summary>
    /// The given rows, which errors still call by their numbers here. Unlike Where, it is no filter to
    /// <see cref="Unfiltered"/>, which sees through it to earlier filters. The array must not change afterwards.
    /// </summary>
    internal StudyData Take(int[] rows) => new(
        [.. _slots.Select(slot => slot.Take(rows))],
        rows.Length,
        _filteredFrom is { } source ? source with { Rows = Compose(source.Rows, rows) } : null,
        _reportedRows is null ? rows : Compose(_reportedRows, rows));

    /// <summary>
    /// The furthest data that these were filtered from with the named columns unchanged, and these rows' indexes
    /// in them; or these data and null.
    /// </summary>
    internal (StudyData Whole, int[]? Rows) Unfiltered(params string[] columns)
    {
        int filters = columns.Select(name => _slots[_index.Find(name)].FiltersPassed).Append(int.MaxValue).Min();
        StudyData whole = this;
        int[]? rows = null;
        for (; filters > 0 && whole._filteredFrom is { } source; filters--)
        {
            rows = rows is null ? source.Rows : Compose(source.Rows, rows);
            whole = source.Source;
        }

        return (whole, rows);
    }

    private StudyData Filter(Func<StudyRow, bool> condition, string? name)
    {
        ArgumentNullException.ThrowIfNull(condition);
        var watch = new GapWatch();
        List<int> kept = [];
        List<int> withGaps = [];
        for (int row = 0; row < RowCount; row++)
        {
            if (condition(new StudyRow(this, row, watch)))
            {
                kept.Add(row);
            }
            else if (watch.LastRow == row)
            {
                withGaps.Add(row);
            }
        }

        int[] rows = [.. kept];
        var filter = new RowFilter(this, rows, name) { RowsWithGaps = [.. withGaps] };
        return new StudyData(FilteredSlots(rows), rows.Length, filter, reportedRows: null);
    }

    private ColumnSlot[] FilteredSlots(int[] rows) =>
        [.. _slots.Select(slot => slot.Take(rows) with { FiltersPassed = slot.FiltersPassed + 1 })];

    private static int[] Compose(int[] outer, int[] inner) => Array.ConvertAll(inner, row => outer[row]);
}
