using System.Data;
using System.Diagnostics.CodeAnalysis;

namespace PropensityMatching;

// Reading objects, queries and worksheets.
public sealed partial class StudyData
{
    /// <summary>
    /// Makes a column of each public property and field of <typeparamref name="T"/>. Numbers and booleans are
    /// numeric, dates and durations count days, strings and enums are categorical, and null is missing.
    /// </summary>
    /// <exception cref="ArgumentException">The records or one of them is null, or the type has no members.</exception>
    public static StudyData FromRecords<[DynamicallyAccessedMembers(RecordReader.Members)] T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        return Load(() => RecordReader.Read(records));
    }

    /// <summary>
    /// Reads the remaining rows of a query's result, and leaves the reader open. Types come from the cells, and text
    /// is read as in a CSV file.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="reader"/> is null.</exception>
    public static StudyData FromDataReader(IDataReader reader) => FromDataReader(reader, namesInFirstRow: false);

    /// <summary>Reads the remaining rows of a query's result or a worksheet, and leaves the reader open.</summary>
    /// <param name="reader">The source. Types come from the cells, and text is read as in a CSV file.</param>
    /// <param name="namesInFirstRow">
    /// True for a worksheet, whose column names arrive as a row. Titles above them and blank rows are skipped.
    /// </param>
    /// <exception cref="ArgumentNullException"><paramref name="reader"/> is null.</exception>
    /// <exception cref="StudyDataException">No column names are found.</exception>
    public static StudyData FromDataReader(IDataReader reader, bool namesInFirstRow)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return Load(() => namesInFirstRow ? DataReaderSource.ReadSheet(reader) : DataReaderSource.ReadQuery(reader));
    }

    /// <summary>Copies a table. Types come from the cells, and text is read as in a CSV file.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="table"/> is null.</exception>
    public static StudyData FromDataTable(DataTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        using DataTableReader reader = table.CreateDataReader();
        return FromDataReader(reader);
    }

    private static StudyData Of(Table table) =>
        new(table.Slots, table.RowCount, filteredFrom: null, reportedRows: null);

    private static StudyData Load(Func<Table> read)
    {
        try
        {
            return Of(read());
        }
        catch (OutOfMemoryException)
        {
            throw MemoryLimit.Exhausted("The data");
        }
    }
}
