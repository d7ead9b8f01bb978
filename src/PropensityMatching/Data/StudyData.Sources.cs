using System.Data;

namespace PropensityMatching;

// Reading and writing.
public sealed partial class StudyData
{
    /// <summary>Reads a delimited file, detecting its encoding, delimiter, decimal separator and header.</summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The content is not a table.</exception>
    public static StudyData ReadCsv(string path) => ReadCsv(path, CsvOptions.Default);

    /// <summary>Reads a delimited file, detecting what the options leave unsaid.</summary>
    /// <exception cref="ArgumentException">An argument is null, or <paramref name="path"/> is empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The content is not a table, or does not fit the options.</exception>
    public static StudyData ReadCsv(string path, CsvOptions options)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(options);

        // Excel keeps a file open for writing while it shows it.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return ReadCsv(stream, options);
    }

    /// <summary>Reads delimited text from the stream's position to its end, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is not a table.</exception>
    public static StudyData ReadCsv(Stream stream) => ReadCsv(stream, CsvOptions.Default);

    /// <summary>
    /// Reads delimited text from the stream's position to its end, and leaves the stream open. A stream that cannot
    /// seek is first copied into memory, and so is limited to 2 GB.
    /// </summary>
    /// <exception cref="ArgumentException">An argument is null, or the stream is not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is not a table, or does not fit the options.</exception>
    public static StudyData ReadCsv(Stream stream, CsvOptions options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(options);
        return stream.CanRead
            ? Of(CsvTableReader.Read(stream, options))
            : throw new ArgumentException("The stream is closed or cannot be read.", nameof(stream));
    }

    /// <summary>
    /// Makes a column of each public property and field of <typeparamref name="T"/>. Numbers and booleans are
    /// numeric, strings and enums are categorical, and null is missing.
    /// </summary>
    /// <exception cref="ArgumentException">The records or one of them is null, or the type has no members.</exception>
    public static StudyData FromRecords<T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        return Of(RecordReader.Read(records));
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
        return Of(namesInFirstRow ? DataReaderSource.ReadSheet(reader) : DataReaderSource.ReadQuery(reader));
    }

    /// <summary>Copies a table. Types come from the cells, and text is read as in a CSV file.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="table"/> is null.</exception>
    public static StudyData FromDataTable(DataTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        using DataTableReader reader = table.CreateDataReader();
        return FromDataReader(reader);
    }

    /// <summary>Writes the data to a file, replacing any that exists, as <see cref="WriteCsv(Stream)"/> does.</summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be written.</exception>
    public void WriteCsv(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        SafeFile.Write(path, WriteCsv);
    }

    /// <summary>
    /// Writes comma-separated UTF-8 with NA for missing, and leaves the stream open. Numbers read back exactly. Text
    /// that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not writable.</exception>
    /// <exception cref="IOException">Writing fails.</exception>
    public void WriteCsv(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CsvTableWriter.Write(stream, [.. _slots.Select(slot => slot.Content.Value)], RowCount);
    }
}
