using System.Runtime.CompilerServices;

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
    private long _count;

    /// <summary>Reads the header and any rows of labels, from text that starts with them.</summary>
    public CsvRows(TextReader text, CsvLayout layout)
    {
        _layout = layout;
        _nextLine = layout.LinesAboveHeader + 1L;
        _parser = new CsvSplitter(layout.IsAligned ? new SqueezedSpaces(text) : text, layout.Delimiter, LongestRow);
        int width = Advance() ? _parser.FieldCount : 0;
        if (width > MostColumns)
        {
            throw new StudyDataException($"The file has {width} columns, and the limit is {MostColumns}.");
        }

        IEnumerable<string> names = Enumerable.Range(0, width).Select(i => TextGuard.Remove(Cleaned(i).ToString()));
        Header = [.. layout.HasRowNames ? names.Prepend("") : names];
        for (int row = 0; row < layout.LabelRows; row++)
        {
            AdvancePastBlanks();
        }
    }

    public string[] Header { get; }

    public ReadOnlySpan<char> this[int field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => field < _parser.FieldCount ? _parser.Field(field) : [];
    }

    public static string Describe(char delimiter) => delimiter switch
    {
        '\t' => "tabs",
        ' ' => "spaces",
        _ => $"'{delimiter}'",
    };

    public static string TooLongMessage(string subject) =>
        $"{subject} is longer than the limit of {LongestRow} characters. Look for a quote that is never closed.";

    /// <summary>A field without padding. Quotes within quotes are part of it.</summary>
    public ReadOnlySpan<char> Cleaned(int field) =>
        field < _parser.FieldCount && _parser.IsQuoted(field) ? this[field].Trim() : CsvSample.Clean(this[field]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (AdvancePastBlanks())
        {
            if (_parser.FieldCount == Header.Length || HasOnlyBlanksOver(_parser.FieldCount))
            {
                _count++;
                return true;
            }

            if (!IsCountOfRows())
            {
                throw WrongWidth();
            }
        }

        return false;
    }

    public void Dispose() => _parser.Dispose();

    // Database clients end with "(40 rows)" or "(40 rows affected)".
    private bool IsCountOfRows() => _parser.FieldCount == 1 && this[0].StartsWith($"({_count} row");

    // One odd row may have had its cells shifted, so a surplus of blanks passes only if it is the file's habit.
    private bool HasOnlyBlanksOver(int width) => width > Header.Length
        ? width == _layout.RowWidth && IsBlankFrom(Header.Length)
        : Header.Skip(width).All(name => name.Length == 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdvancePastBlanks()
    {
        while (Advance())
        {
            if (!IsBlankFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    private StudyDataException WrongWidth() => new(
        $"Line {_line} has {_parser.FieldCount} fields when split at {Describe(_layout.Delimiter)}, but the header on "
        + $"line {_layout.LinesAboveHeader + 1} has {Header.Length}{(_layout.HasRowNames ? " with the row name" : "")}: "
        + $"{Wording.Quote(_parser.Record.TrimEnd().ToString())}. Complete or remove the line, and quote any cell "
        + "that holds the delimiter; or use CsvOptions.WithDelimiter or CsvOptions.WithHeaderLine.");

    private StudyDataException Malformed(CsvSplitter.Outcome outcome) => new(outcome == CsvSplitter.Outcome.TooLong
        ? TooLongMessage($"The row that starts on line {_nextLine}")
        : $"The row that starts on line {_nextLine} has a quote that is not closed at the end of its cell. "
            + "Put the whole cell in quotes, and double each quote within it.");
}
