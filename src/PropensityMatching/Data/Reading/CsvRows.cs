namespace PropensityMatching;

/// <summary>Steps through the rows below a header, skipping blank ones and refusing malformed ones by line.</summary>
internal sealed class CsvRows : IDisposable
{
    public const int LongestRow = 1 << 22;
    public const int MostColumns = 100_000;

    private readonly CsvSplitter _parser;
    private readonly CsvLayout _layout;
    private long _line;
    private long _nextLine;

    /// <summary>Reads the header from text that starts with it.</summary>
    public CsvRows(TextReader text, CsvLayout layout)
    {
        _layout = layout;
        _nextLine = layout.LinesAboveHeader + 1L;
        _parser = new CsvSplitter(text, layout.Delimiter, LongestRow);
        int width = Advance() ? _parser.FieldCount : 0;
        Header = width <= MostColumns
            ? [.. Enumerable.Range(0, width).Select(field => CsvSample.Clean(this[field]).ToString())]
            : throw new StudyDataException($"The file has {width} columns, and the limit is {MostColumns}.");
    }

    public string[] Header { get; }

    public ReadOnlySpan<char> this[int field] => field < _parser.FieldCount ? _parser.Field(field) : [];

    public static string Describe(char delimiter) => delimiter == '\t' ? "tabs" : $"'{delimiter}'";

    public static string TooLongMessage(string subject) =>
        $"{subject} is longer than the limit of {LongestRow} characters. Look for a quote that is never closed.";

    public bool Read()
    {
        while (Advance())
        {
            int width = _parser.FieldCount;
            if (IsBlankFrom(0))
            {
                continue;
            }

            return width == Header.Length || HasOnlyBlanksOver(width)
                ? true
                : throw new StudyDataException(
                    $"Line {_line} has {width} fields when split at {Describe(_layout.Delimiter)}, but the header on "
                    + $"line {_layout.LinesAboveHeader + 1} has {Header.Length}: "
                    + $"{Wording.Quote(_parser.Record.TrimEnd().ToString())}. Complete or remove the line, "
                    + "and quote any cell that holds the delimiter; or use CsvOptions.WithDelimiter or "
                    + "CsvOptions.WithHeaderLine.");
        }

        return false;
    }

    public void Dispose() => _parser.Dispose();

    // One odd row may have had its cells shifted, so a surplus of blanks passes only if it is the file's habit.
    private bool HasOnlyBlanksOver(int width) => width > Header.Length
        ? width == _layout.RowWidth && IsBlankFrom(Header.Length)
        : Header.Skip(width).All(name => name.Length == 0);

    private bool IsBlankFrom(int first)
    {
        for (int field = first; field < _parser.FieldCount; field++)
        {
            if (!this[field].IsWhiteSpace())
            {
                return false;
            }
        }

        return true;
    }

    private bool Advance()
    {
        CsvSplitter.Outcome outcome = _parser.Read();
        if (outcome != CsvSplitter.Outcome.Row)
        {
            return outcome == CsvSplitter.Outcome.End ? false : throw Malformed(outcome);
        }

        _line = _nextLine;
        _nextLine += _parser.Record.Count('\n');
        return true;
    }

    private StudyDataException Malformed(CsvSplitter.Outcome outcome) => new(outcome == CsvSplitter.Outcome.TooLong
        ? TooLongMessage($"The row that starts on line {_nextLine}")
        : $"The row that starts on line {_nextLine} has a quote that is not closed at the end of its cell. "
            + "Put the whole cell in quotes, and double each quote within it.");
}
