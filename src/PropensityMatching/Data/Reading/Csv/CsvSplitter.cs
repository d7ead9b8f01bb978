using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PropensityMatching;

/// <summary>
/// Splits text into rows and fields as RFC 4180 does, except that a quote within an unquoted field is plain text. Every
/// line must end in a line feed alone. The spans that it gives last until the next <see cref="Read"/>.
/// </summary>
internal sealed class CsvSplitter(TextReader text, char delimiter, int longestRow) : IDisposable
{
    private char[] _buffer = new char[Math.Min(1 << 16, longestRow)];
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

    /// <summary>A field of the row, without the quotes that enclose it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Field(int index)
    {
        ReadOnlySpan<char> field = _buffer.AsSpan(_starts[index], _starts[index + 1] - _starts[index] - 1);
        return field is ['"', ..] ? Unquote(field) : field;
    }

    public bool IsQuoted(int index) => _starts[index] < _rowEnd && _buffer[_starts[index]] == '"';

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Read()
    {
        _rowStart = _rowEnd;
        if (SplitWithoutQuotes())
        {
            return Outcome.Row;
        }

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

    public void Dispose() => text.Dispose();

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field)
    {
        ReadOnlySpan<char> inner = field[1..^1];
        return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
    }

    // A bit for each place of the block that holds the character.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Places(Vector256<ushort> block, char character) =>
        Vector256.Equals(block, Vector256.Create((ushort)character)).ExtractMostSignificantBits();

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

    // The usual row, sixteen characters at a time. It gives up at a quote, and near the end of the loaded text.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SplitWithoutQuotes()
    {
        const int Block = 16;
        ReadOnlySpan<ushort> loaded = MemoryMarshal.Cast<char, ushort>(_buffer.AsSpan(0, _filled));
        int[] starts = _starts;
        int count = 0;
        starts[0] = _rowStart;
        for (int at = _rowStart; at + Block <= loaded.Length && count + Block < starts.Length; at += Block)
        {
            Vector256<ushort> block = Vector256.Create(loaded.Slice(at, Block));
            uint lineFeeds = Places(block, '\n');

            // The bits up to the first line feed, or all of them if there is none.
            uint inRow = lineFeeds ^ (lineFeeds - 1);
            if ((Places(block, '"') & inRow) != 0)
            {
                return false;
            }

            for (uint ends = (Places(block, delimiter) | lineFeeds) & inRow; ends != 0; ends &= ends - 1)
            {
                count++;
                starts[count] = at + BitOperations.TrailingZeroCount(ends) + 1;
            }

            if (lineFeeds != 0)
            {
                FieldCount = count;
                _rowEnd = starts[count];
                return true;
            }
        }

        return false;
    }

    // Any row. Null when it runs past the text that is loaded.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
                FieldCount = count;
                _rowEnd = Math.Min(start, loaded.Length);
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
