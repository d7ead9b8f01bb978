namespace PropensityMatching;

/// <summary>A place in a cell. Each method steps over what it finds, and stays put if it finds nothing.</summary>
internal ref struct TextCursor(ReadOnlySpan<char> text)
{
    private ReadOnlySpan<char> _rest = text;

    public readonly bool IsAtEnd => _rest.IsEmpty;

    /// <summary>The next character, or zero at the end.</summary>
    public readonly char Next => _rest.IsEmpty ? '\0' : _rest[0];

    /// <summary>Steps over this text, in any case.</summary>
    public bool Accept(string expected)
    {
        bool isNext = _rest.StartsWith(expected, StringComparison.OrdinalIgnoreCase);
        _rest = isNext ? _rest[expected.Length..] : _rest;
        return isNext;
    }

    /// <summary>Steps over one of these characters.</summary>
    public bool AcceptAny(string choices)
    {
        bool isNext = !IsAtEnd && choices.Contains(Next);
        _rest = isNext ? _rest[1..] : _rest;
        return isNext;
    }

    /// <summary>Reads a run of digits, if it has a length in this range.</summary>
    public bool Number(int fewest, int most, out int value)
    {
        value = 0;
        int length = LengthOfRun(char.IsAsciiDigit);
        if (length < fewest || length > most)
        {
            return false;
        }

        foreach (char digit in Advance(length))
        {
            value = (10 * value) + (digit - '0');
        }

        return true;
    }

    /// <summary>Reads a point and its digits, or gives zero.</summary>
    public double Fraction()
    {
        double fraction = 0;
        if (_rest is ['.', >= '0' and <= '9', ..])
        {
            Advance(1);
            ReadOnlySpan<char> digits = Advance(LengthOfRun(char.IsAsciiDigit));
            for (int i = digits.Length - 1; i >= 0; i--)
            {
                fraction = (fraction + (digits[i] - '0')) / 10;
            }
        }

        return fraction;
    }

    public ReadOnlySpan<char> Word() => Advance(LengthOfRun(char.IsAsciiLetter));

    private readonly int LengthOfRun(Func<char, bool> belongs)
    {
        int length = 0;
        while (length < _rest.Length && belongs(_rest[length]))
        {
            length++;
        }

        return length;
    }

    private ReadOnlySpan<char> Advance(int length)
    {
        ReadOnlySpan<char> passed = _rest[..length];
        _rest = _rest[length..];
        return passed;
    }
}
