namespace PropensityMatching;

/// <summary>Turns every kind of line end into a line feed, so that a file may mix them. Refuses zero bytes.</summary>
internal sealed class LineFeedReader(TextReader source) : TextReader
{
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

    private int Normalise(Span<char> text)
    {
        if (text.Contains('\0'))
        {
            throw new StudyDataException(
                "The file holds zero bytes, so it is not CSV text. If it is, name its encoding with "
                + "CsvOptions.WithEncoding.");
        }

        int kept = 0;
        Span<char> rest = text;
        while (!rest.IsEmpty)
        {
            rest = _afterReturn && rest[0] == '\n' ? rest[1..] : rest;
            int end = rest.IndexOf('\r');
            _afterReturn = end >= 0;
            int length = _afterReturn ? end + 1 : rest.Length;
            rest[..length].CopyTo(text[kept..]);
            kept += length;
            rest = rest[length..];
            if (_afterReturn)
            {
                text[kept - 1] = '\n';
            }
        }

        return kept;
    }
}
