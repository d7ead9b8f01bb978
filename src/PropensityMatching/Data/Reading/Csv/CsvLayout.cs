namespace PropensityMatching;

/// <summary>How a file is laid out, from the options and from its first rows.</summary>
internal sealed class CsvLayout
{
    private const int FirstSampleLength = 1 << 17;
    private const int FewestSampledLines = 50;

    /// <summary>Detects the layout from a reader that is at the stated header line, or else at the start.</summary>
    public CsvLayout(TextReader reader, long bytes, CsvOptions options)
    {
        CsvSample sample = TakeSample(reader, bytes, options);
        int? headerAboveRowNames = RowNames.FindHeader(sample, options);
        int header = headerAboveRowNames ?? (options.HeaderLine is null ? RequireHeader(sample) : 0);

        Delimiter = sample.Delimiter;
        IsAligned = sample.IsAligned;
        RowWidth = sample.Width;
        HasRowNames = headerAboveRowNames is not null;
        LinesAboveHeader = (options.HeaderLine ?? 1) - 1 + sample.LinesAbove[header];

        var missing = new MissingMarkers(options.MissingMarkers, '.');
        LabelRows = Header.CountLabelRows(sample.Rows[(header + 1)..], cell => missing.Contains(cell));
        Labels = LabelRows > 0 ? sample.Rows[header + 1] : [];

        int width = Math.Min(sample.Rows[header].Length + (HasRowNames ? 1 : 0), CsvRows.MostColumns);
        Columns = sample.Columns(header + 1 + LabelRows, width);
        Numbers = options.DecimalSeparator is char separator
            ? new NumberConvention(separator, IsCertain: true) { IsStated = true }
            : NumberConvention.Detect(Columns, Delimiter);
    }

    public char Delimiter { get; }

    /// <summary>Whether runs of spaces count as one.</summary>
    public bool IsAligned { get; }

    public int LinesAboveHeader { get; }

    /// <summary>The number of fields in most rows, which a trailing delimiter adds one to.</summary>
    public int RowWidth { get; }

    /// <summary>Whether the rows start with a field that the header has no cell for.</summary>
    public bool HasRowNames { get; }

    /// <summary>The number of rows between the names and the data.</summary>
    public int LabelRows { get; }

    /// <summary>The cells of the first such row.</summary>
    public string[] Labels { get; }

    public NumberConvention Numbers { get; }

    private SampledColumn[] Columns { get; }

    public SampledColumn SampleOf(int field) => field < Columns.Length ? Columns[field] : new([], 0, Quoting.None);

    private static int RequireHeader(CsvSample sample) => sample.HasTextHeader
        ? sample.HeaderRow
        : throw new StudyDataException(
            $"No line names the {sample.Width} columns that the rows have when split at "
            + $"{CsvRows.Describe(sample.Delimiter)}. Add a header, or use CsvOptions.WithHeaderLine or "
            + "CsvOptions.WithDelimiter.");

    // Enough for a good many rows, however wide they are.
    private static CsvSample TakeSample(TextReader reader, long bytes, CsvOptions options)
    {
        char[] buffer = new char[Math.Min(FirstSampleLength, bytes + 1)];
        int length = reader.ReadBlock(buffer);
        while (length == buffer.Length && length <= CsvRows.LongestRow
            && buffer.AsSpan().Count('\n') < FewestSampledLines)
        {
            Array.Resize(ref buffer, length * 2);
            length += reader.ReadBlock(buffer.AsSpan(length));
        }

        bool isWholeFile = length < buffer.Length;
        CsvSample sample = CsvDelimiter.Choose(new string(buffer, 0, length), isWholeFile, options.Delimiter);
        if (sample.Rows.Count > 0)
        {
            return sample;
        }

        throw new StudyDataException(
            !isWholeFile ? CsvRows.TooLongMessage("The first row")
            : options.HeaderLine is int line ? $"The file has nothing on or after line {line}, the header line."
            : "The file is empty. It needs a line of column names, and a line for each row.");
    }
}
