namespace PropensityMatching;

/// <summary>Leaves one space between the fields of aligned text, and none around a line. Quotes keep theirs.</summary>
internal sealed class SqueezedSpaces(TextReader source) : TextReader
{
    private readonly char[] _loaded = new char[1 << 14];
    private int _next;
    private int _filled;
    private bool _isInQuotes;
    private bool _isInLine;
    private bool _owesSpace;

    public static string Of(string text)
    {
        using var reader = new SqueezedSpaces(new StringReader(text));
        return reader.ReadToEnd();
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int length = 0;
        while (length < buffer.Length && Load())
        {
            char letter = _loaded[_next];
            if (letter == ' ' && !_isInQuotes)
            {
                _owesSpace = _isInLine;
                _next++;
            }
            else if (_owesSpace && letter != '\n')
            {
                _owesSpace = false;
                buffer[length++] = ' ';
            }
            else
            {
                _owesSpace = false;
                _isInLine = letter != '\n';
                _isInQuotes ^= letter == '"';
                buffer[length++] = letter;
                _next++;
            }
        }

        return length;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private bool Load()
    {
        if (_next == _filled)
        {
            _filled = source.Read(_loaded);
            _next = 0;
        }

        return _filled > 0;
    }
}
