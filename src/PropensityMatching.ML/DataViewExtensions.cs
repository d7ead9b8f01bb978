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
                ? data.WithColumn(name, column.Cells)
                : throw new ArgumentException($"Two columns are named '{name}'. Rename or drop one.");
        }

        return data;
    }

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
