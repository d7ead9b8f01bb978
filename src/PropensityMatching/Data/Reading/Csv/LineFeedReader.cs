using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Turns every kind of line end into a line feed, so that a file may mix them. Drops the mark with which DOS ended a
/// file, and refuses zero bytes.
/// </summary>
internal sealed class LineFeedReader(TextReader source) : TextReader
{
    private const char EndOfFileMark = '\u001A';

    private bool _afterReturn;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && source.Read(buffer[filled..]) is int read and > 0)
        {
            filled += Normalise(buffer.Slice(filled, read));
        }

        return filled;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    // Rewrites the text in place, and gives its new length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Normalise(Span<char> text)
    {
        int kept = 0;
        Span<char> rest = text;
        while (!rest.IsEmpty)
        {
            rest = _afterReturn && rest[0] == '\n' ? rest[1..] : rest;
            _afterReturn = false;
            int special = rest.IndexOfAny('\r', '\0', EndOfFileMark);
            int length = special < 0 ? rest.Length : special;
            rest[..length].CopyTo(text[kept..]);
            kept += length;
            if (special < 0)
            {
                break;
            }

            char letter = rest[special];
            rest = rest[(special + 1)..];
            _afterReturn = letter == '\r';
            if (_afterReturn || IsWithinText(letter, rest))
            {
                text[kept++] = _afterReturn ? '\n' : letter;
            }
        }

        return kept;
    }

    // Within a line, the mark is what an encoder put for a letter that it lacked.
    private bool IsWithinText(char letter, ReadOnlySpan<char> rest)
    {
        if (letter == '\0')
        {
            throw new StudyDataException(
                "The file is not text, since it has bytes whose value is zero. It is damaged, or in a binary format "
                + "that is not known here: export it as CSV. If it is text, name its encoding with "
                + "CsvOptions.WithEncoding.");
        }

        int next = rest.IsEmpty ? source.Peek() : rest[0];
        return next is not (-1 or '\r' or '\n' or EndOfFileMark);
    }
}
