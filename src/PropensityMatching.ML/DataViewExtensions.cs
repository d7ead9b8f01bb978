using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace PropensityMatching;

/// <summary>Study data from ML.NET's tables.</summary>
public static class DataViewExtensions
{
    /// <summary>
    /// Copies an <see cref="IDataView"/> or a <see cref="DataFrame"/>. Nulls, NaN, blank text and missing keys are
    /// missing values. A key column becomes its values, as categories, and a vector a column for each slot, named like
    /// <c>Features.age</c> or <c>Features.0</c>. Hidden columns are left out.
    /// </summary>
    /// <remarks>
    /// A view has no missing date, flag, whole number or duration. Its date of 0001-01-01 is taken as missing, but its
    /// false and its zero cannot be told from real ones. Load such a column as a float or as text.
    /// </remarks>
    /// <exception cref="ArgumentNullException"><paramref name="view"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// Two columns have one name, or one holds something else than numbers, flags, text, dates or durations.
    /// </exception>
    public static StudyData ToStudyData(this IDataView view)
    {
        ArgumentNullException.ThrowIfNull(view);

        // As a view, a frame gives 0 for a null number.
        IEnumerable<NamedCells> columns = view is DataFrame frame ? frame.Columns.Select(CellsOf) : Read(view);
        StudyData data = StudyData.Empty;
        HashSet<string> names = new(StringComparer.Ordinal);
        foreach (NamedCells column in columns)
        {
            // R and pandas leave the column of row names without a name.
            string name = string.IsNullOrWhiteSpace(column.Name) ? $"column{names.Count + 1}" : column.Name;
            data = names.Add(name)
                ? data.WithColumn(name, column.Cells.Select(WithoutDefaultDate))
                : throw new ArgumentException($"Two columns are named '{name}'. Rename or drop one.");
        }

        return data;
    }

    // ML.NET has no missing date, and gives the first day of the year 1 for one.
    private static object? WithoutDefaultDate(object? cell) =>
        cell is DateTime { Ticks: 0 } or DateTimeOffset { Ticks: 0 } ? null : cell;

    private static NamedCells CellsOf(DataFrameColumn column) =>
        column.DataType.IsGenericType
            ? throw ViewColumn.Refusal(column.Name, "vectors in a DataFrame")
            : new NamedCells(column.Name, [.. ((System.Collections.IEnumerable)column).Cast<object?>()]);

    // One cursor reads every column, since a view may shuffle its rows or be costly to compute.
    private static NamedCells[] Read(IDataView view)
    {
        DataViewSchema.Column[] visible = [.. view.Schema.Where(column => !column.IsHidden)];
        using DataViewRowCursor cursor = view.GetRowCursor(visible);
        ViewColumn[] columns = Array.ConvertAll(visible, column => ViewColumn.Of(cursor, column));
        while (cursor.MoveNext())
        {
            Array.ForEach(columns, column => column.ReadRow());
        }

        return [.. columns.SelectMany(column => column.Slots)];
    }
}
