using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Splits text into rows and fields as RFC 4180 does, except that a quote within an unquoted field is plain text. Every
/// line must end in a line feed alone. The spans that it gives last until the next <see cref="Read"/>.
/// </summary>
internal sealed partial class CsvSplitter(TextReader text, char delimiter, int longestRow) : IDisposable
{
    private char[] _buffer = new char[Math.Min(1 << 15, longestRow)];
    private int _filled;
    private bool _isExhausted;
    private int _rowStart;
    private int _rowEnd;

    // Field i, with its quotes, runs from _starts[i] up to the delimiter before _starts[i + 1].
    private int[] _starts = new int[64];

    public enum Outcome
    {
        Row,
        End,
        StrayQuote,
        TooLong,
    }

    public int FieldCount { get; private set; }

    /// <summary>The row as it was written, with its line feed.</summary>
    public ReadOnlySpan<char> Record => _buffer.AsSpan(_rowStart, _rowEnd - _rowStart);

    /// <summary>Where each field starts, and then where one more would. The first is the start of the record.</summary>
    public ReadOnlySpan<int> Starts => _starts.AsSpan(0, FieldCount + 1);

    /// <summary>The number of line feeds in the row.</summary>
    public int LineCount { get; private set; }

    /// <summary>A field of the row, with any quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Written(int index) =>
        _buffer.AsSpan(_starts[index], _starts[index + 1] - _starts[index] - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Read()
    {
        _rowStart = _rowEnd;
        return SplitUsualRow() ? Outcome.Row : ReadAnyRow();
    }

    public void Dispose() => text.Dispose();

    // The place after a quoted field, or -1 if the text ends within it. A doubled quote closes and opens again.
    private static int AfterQuotes(ReadOnlySpan<char> loaded, int position)
    {
        while (position < loaded.Length && loaded[position] == '"')
        {
            int inside = loaded[(position + 1)..].IndexOf('"');
            if (inside < 0)
            {
                return -1;
            }

            position += inside + 2;
        }

        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow(int fields, int end, int lines)
    {
        FieldCount = fields;
        LineCount = lines;
        _rowEnd = end;
    }

    private Outcome ReadAnyRow()
    {
        while (true)
        {
            if (_isExhausted && _rowStart == _filled)
            {
                return Outcome.End;
            }

            if (Split() is Outcome outcome)
            {
                return outcome;
            }

            if (_filled - _rowStart >= longestRow)
            {
                return Outcome.TooLong;
            }

            Refill();
        }
    }

    // Any row. Null when it runs past the text that is loaded.
    private Outcome? Split()
    {
        ReadOnlySpan<char> loaded = _buffer.AsSpan(0, _filled);
        int start = _rowStart;
        _starts[0] = start;
        for (int count = 1; ; count++)
        {
            int end;
            if (start < loaded.Length && loaded[start] == '"')
            {
                end = AfterQuotes(loaded, start);
                if (end < 0)
                {
                    return _isExhausted ? Outcome.StrayQuote : null;
                }
            }
            else
            {
                int length = loaded[start..].IndexOfAny(delimiter, '\n');
                end = length < 0 ? loaded.Length : start + length;
            }

            if (end == loaded.Length && !_isExhausted)
            {
                return null;
            }

            if (2 * count >= _starts.Length)
            {
                Array.Resize(ref _starts, 4 * count);
            }

            start = end + 1;
            _starts[count] = start;
            if (end == loaded.Length || loaded[end] == '\n')
            {
                int rowEnd = Math.Min(start, loaded.Length);
                EndRow(count, rowEnd, loaded[_rowStart..rowEnd].Count('\n'));
                return Outcome.Row;
            }

            if (loaded[end] != delimiter)
            {
                return Outcome.StrayQuote;
            }
        }
    }

    // Moves the unfinished row to the front, in a larger buffer if it fills this one, and reads on.
    private void Refill()
    {
        int kept = _filled - _rowStart;
        char[] next = kept < _buffer.Length ? _buffer : new char[Math.Min(2 * kept, longestRow)];
        _buffer.AsSpan(_rowStart, kept).CopyTo(next);
        _buffer = next;
        _rowStart = 0;
        _rowEnd = 0;
        _filled = kept + text.ReadBlock(_buffer.AsSpan(kept));
        _isExhausted = _filled < _buffer.Length;
    }
}
