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

        int first = layout.HasRowNames ? 1 : 0;
        Header = new string[first + width];
        for (int field = 0; field < Header.Length; field++)
        {
            Header[field] = field < first ? "" : TextGuard.Remove(Cell(field - first).ToString());
        }

        for (int row = 0; row < layout.LabelRows; row++)
        {
            AdvancePastBlanks();
        }
    }

    public string[] Header { get; }

    public static string Describe(char delimiter) => delimiter switch
    {
        '\t' => "tabs",
        ' ' => "spaces",
        _ => $"'{delimiter}'",
    };

    public static string TooLongMessage(string subject) =>
        $"{subject} is longer than the limit of {LongestRow} characters. Look for a quote that is never closed.";

    /// <summary>Puts the next rows in place of the block's. At the end of the file there are none.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(CsvBlock block)
    {
        block.Clear();
        while (!block.IsFull && Advance())
        {
            bool isUsual = _parser.FieldCount == Header.Length && !CsvCell.Content(_parser.Written(0)).IsEmpty;
            if (isUsual || IsData())
            {
                _count++;
                block.Add(_parser.Record, _parser.Starts);
            }
        }
    }

    public void Dispose() => _parser.Dispose();

    private ReadOnlySpan<char> Cell(int field) => CsvCell.Content(_parser.Written(field));

    // False for a row that is skipped.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsData()
    {
        if (IsBlankFrom(0))
        {
            return false;
        }

        if (_parser.FieldCount == Header.Length || HasOnlyBlanksOver(_parser.FieldCount))
        {
            return true;
        }

        return IsCountOfRows() ? false : throw WrongWidth();
    }

    // Database clients end with "(40 rows)" or "(40 rows affected)".
    private bool IsCountOfRows() => _parser.FieldCount == 1 && Cell(0).StartsWith($"({_count} row");

    // One odd row may have had its cells shifted, so a surplus of blanks passes only if it is the file's habit.
    private bool HasOnlyBlanksOver(int width) => width > Header.Length
        ? width == _layout.RowWidth && IsBlankFrom(Header.Length)
        : Header.Skip(width).All(name => name.Length == 0);

    private bool IsBlankFrom(int first)
    {
        for (int field = first; field < _parser.FieldCount; field++)
        {
            if (!CsvCell.Unquoted(_parser.Written(field)).IsWhiteSpace())
            {
                return false;
            }
        }

        return true;
    }

    private void AdvancePastBlanks()
    {
        bool isBlank = true;
        while (isBlank && Advance())
        {
            isBlank = IsBlankFrom(0);
        }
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
        _nextLine += _parser.LineCount;
        return true;
    }

    private StudyDataException WrongWidth() => new(
        $"Line {_line} has {_parser.FieldCount} fields when split at {Describe(_layout.Delimiter)}, but the header on "
        + $"line {_layout.LinesAboveHeader + 1} has {Header.Length}"
        + (_layout.HasRowNames ? " with the row name: " : ": ")
        + $"{Wording.Quote(_parser.Record.TrimEnd().ToString())}. Complete or remove the line, and quote any cell "
        + "that holds the delimiter; or use CsvOptions.WithDelimiter or CsvOptions.WithHeaderLine.");

    private StudyDataException Malformed(CsvSplitter.Outcome outcome) => new(outcome == CsvSplitter.Outcome.TooLong
        ? TooLongMessage($"The row that starts on line {_nextLine}")
        : $"The row that starts on line {_nextLine} has a quote that is not closed at the end of its cell. "
            + "Put the whole cell in quotes, and double each quote within it.");
}
