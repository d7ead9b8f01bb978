namespace PropensityMatching;

/// <summary>How a file is laid out, from the options and from its first rows.</summary>
/// <param name="Delimiter">The character between fields.</param>
/// <param name="LinesAboveHeader">The number of lines to skip.</param>
/// <param name="RowWidth">The number of fields in most rows, which a trailing delimiter adds one to.</param>
/// <param name="Decimals">The decimal separator.</param>
internal sealed record CsvLayout(char Delimiter, int LinesAboveHeader, int RowWidth, DecimalConvention Decimals)
{
    private const int FirstSampleLength = 1 << 17;

    // Commas come last because they also occur within numbers and names.
    private const string Delimiters = "\t;|,";

    /// <summary>Detects the layout from a reader that is at the stated header line, or else at the start.</summary>
    public static CsvLayout Detect(TextReader reader, CsvOptions options)
    {
        (string text, bool isWholeFile) = ReadStart(reader);
        CsvSample[] samples = [.. (options.Delimiter?.ToString() ?? Delimiters)
            .Select(delimiter => new CsvSample(text, isWholeFile, delimiter))];
        CsvSample sample = samples.MaxBy(candidate => (candidate.Regularity, HasTextHeader(candidate)))!;
        sample = sample.Regularity > 0 ? sample : samples[^1];
        if (sample.Rows.Count == 0)
        {
            throw new StudyDataException(
                !isWholeFile ? CsvRows.TooLongMessage("The first row")
                : options.HeaderLine is int line ? $"The file has nothing on or after line {line}, the header line."
                : "The file is empty. It needs a line of column names, and a line for each row.");
        }

        int header = options.HeaderLine is null ? FindHeader(sample) : 0;
        if (header < 0 || (options.HeaderLine is null && Header.LooksLikeData(sample.Rows[header])))
        {
            throw new StudyDataException(
                $"No line names the {sample.Width} columns that the rows have when split at "
                + $"{CsvRows.Describe(sample.Delimiter)}. Add a header, or use CsvOptions.WithHeaderLine or "
                + "CsvOptions.WithDelimiter.");
        }

        if (header > 0 && sample.Width > 2 && sample.Rows[header - 1].Length == sample.Width - 1
            && !sample.Rows[header - 1].Contains("") && sample.Rows[header].Any(Header.IsNumber))
        {
            throw new StudyDataException(
                $"The header on line {sample.LinesAbove[header - 1] + 1} has one field fewer than the rows. If they "
                + "start with row names, start the header with a delimiter. If that line is a title, use "
                + "CsvOptions.WithHeaderLine.");
        }

        DecimalConvention decimals = options.DecimalSeparator is char separator
            ? new DecimalConvention(separator, IsCertain: true)
            : DecimalConvention.Detect(sample.Rows.Skip(header + 1).SelectMany(row => row), sample.Delimiter);
        int linesAbove = (options.HeaderLine ?? 1) - 1 + sample.LinesAbove[header];
        return new CsvLayout(sample.Delimiter, linesAbove, sample.Width, decimals);
    }

    private static bool HasTextHeader(CsvSample sample) =>
        FindHeader(sample) is int header and >= 0 && !Header.LooksLikeData(sample.Rows[header]);

    // Either the header or the rows may end in a delimiter that the other lacks.
    private static int FindHeader(CsvSample sample)
    {
        bool rowsEndBlank = sample.Rows.All(row => row.Length != sample.Width || row[^1].Length == 0);
        int fewest = rowsEndBlank ? sample.Width - 1 : sample.Width;
        return Header.Find(sample.Rows, row => row.Length >= fewest && (sample.Width > 1 || row.Length == 1));
    }

    // Enough for a good many rows, however wide they are.
    private static (string Text, bool IsWholeFile) ReadStart(TextReader reader)
    {
        char[] buffer = new char[FirstSampleLength];
        int length = reader.ReadBlock(buffer);
        while (length == buffer.Length && length <= CsvRows.LongestRow && buffer.AsSpan().Count('\n') < 50)
        {
            Array.Resize(ref buffer, length * 2);
            length += reader.ReadBlock(buffer.AsSpan(length));
        }

        return (new string(buffer, 0, length), length < buffer.Length);
    }
}
