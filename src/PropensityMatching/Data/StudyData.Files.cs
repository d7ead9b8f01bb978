namespace PropensityMatching;

// Reading and writing files. Each reader also takes gzip, reads a stream from its position, and leaves it open.
public sealed partial class StudyData
{
    /// <summary>
    /// Reads a delimited file, which may be gzip, detecting its encoding, delimiter, decimal separator and header.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The content is not a table, or does not fit in memory.</exception>
    public static StudyData ReadCsv(string path) => ReadCsv(path, CsvOptions.Default);

    /// <summary>Reads a delimited file, which may be gzip, detecting what the options leave unsaid.</summary>
    /// <exception cref="ArgumentException">An argument is null, or <paramref name="path"/> is empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The content is not a table, or does not fit the options.</exception>
    public static StudyData ReadCsv(string path, CsvOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Read(path, source => CsvTableReader.Read(source, options));
    }

    /// <summary>Reads delimited text from the stream's position to its end, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is not a table, or does not fit in memory.</exception>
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
        ArgumentNullException.ThrowIfNull(options);
        return Read(stream, source => CsvTableReader.Read(source, options));
    }

    /// <summary>
    /// Reads a Stata data set (.dta, releases 110 to 119) with its labels and dates. Every kind of missing value is
    /// missing. A variable whose values all have labels is a factor in a formula, and still gives its codes.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The file is damaged, too large or in another format.</exception>
    public static StudyData ReadStata(string path) => Read(path, source => StataReader.Read(source, null));

    /// <summary>As <see cref="ReadStata(string)"/>, from the stream's position. The stream is left open.</summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is damaged, too large or in another format.</exception>
    public static StudyData ReadStata(Stream stream) => Read(stream, source => StataReader.Read(source, null));

    /// <summary>
    /// Reads a SAS transport file (.xpt, version 5 or 8) with its labels and dates. Every kind of missing value is
    /// missing.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">
    /// The file is damaged, too large or in another format, or it holds several data sets.
    /// </exception>
    public static StudyData ReadSasTransport(string path) =>
        Read(path, source => SasTransportReader.Read(source, null, null));

    /// <summary>As <see cref="ReadSasTransport(string)"/>, for one named data set of several.</summary>
    /// <exception cref="ArgumentException">An argument is null or blank.</exception>
    /// <exception cref="IOException">The file cannot be found or read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be read.</exception>
    /// <exception cref="StudyDataException">The file is damaged or too large, or lacks that data set.</exception>
    public static StudyData ReadSasTransport(string path, string dataSet)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(dataSet);
        return Read(path, source => SasTransportReader.Read(source, dataSet, null));
    }

    /// <summary>As <see cref="ReadSasTransport(string)"/>, from a stream, which is left open.</summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">
    /// The content is damaged, too large or in another format, or it holds several data sets.
    /// </exception>
    public static StudyData ReadSasTransport(Stream stream) =>
        Read(stream, source => SasTransportReader.Read(source, null, null));

    /// <summary>As <see cref="ReadSasTransport(Stream)"/>, for one named data set of several.</summary>
    /// <exception cref="ArgumentException">An argument is null or blank, or the stream is not readable.</exception>
    /// <exception cref="IOException">Reading fails.</exception>
    /// <exception cref="StudyDataException">The content is damaged or too large, or lacks that data set.</exception>
    public static StudyData ReadSasTransport(Stream stream, string dataSet)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(dataSet);
        return Read(stream, source => SasTransportReader.Read(source, dataSet, null));
    }

    /// <summary>
    /// Writes the data to a file, as <see cref="WriteCsv(Stream)"/> does. A file that exists is replaced only once the
    /// new one is whole.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="path"/> is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder may not be written.</exception>
    /// <exception cref="StudyDataException">The data would not read back equal.</exception>
    public void WriteCsv(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        SafeFile.Write(path, WriteCsv);
    }

    /// <summary>
    /// Writes comma-separated UTF-8 with NA for missing, and leaves the stream open. The values read back equal. Text
    /// that would be taken for a formula, a number or a missing value gets a leading apostrophe, which reading removes.
    /// A row's set of codes is written as one text, with semicolons between them.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="stream"/> is null or not writable.</exception>
    /// <exception cref="IOException">Writing fails.</exception>
    /// <exception cref="StudyDataException">The data would not read back equal. Nothing is written.</exception>
    public void WriteCsv(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Column[] columns = [.. AllColumns];
        RoundTrip.Require(this, columns);
        CsvTableWriter.Write(stream, columns, RowCount);
    }

    private static StudyData Read(string path, Func<ByteSource, Table> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);

        // Excel keeps a file open for writing while it shows it.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Read(stream, read);
    }

    private static StudyData Read(Stream stream, Func<ByteSource, Table> read)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead)
        {
            throw new ArgumentException("The stream is closed or cannot be read.", nameof(stream));
        }

        ByteSource? source = null;
        try
        {
            source = new ByteSource(stream);
            return Of(read(source));
        }
        catch (OutOfMemoryException)
        {
            string size = source is null ? "" : $", of {FreeMemory.InWords(source.Length)},";
            throw MemoryLimit.Exhausted($"The file{size}");
        }
        catch (InvalidDataException)
        {
            throw new StudyDataException("The gzip or zip data are truncated or corrupt. Copy or pack the file again.");
        }
    }
}
