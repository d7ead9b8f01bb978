using System.Globalization;
using System.Text;

namespace PropensityMatching;

/// <summary>A position in a formula's text, with the means to read what comes next and to say what is wrong.</summary>
internal sealed class FormulaScanner(string text)
{
    public const int DeepestNesting = 50;

    private int _position;
    private int _depth;

    /// <summary>The index of the next character that is not white space.</summary>
    public int Position
    {
        get
        {
            while (_position < text.Length && char.IsWhiteSpace(text[_position]))
            {
                _position++;
            }

            return _position;
        }
    }

    public bool AtEnd => Position == text.Length;

    /// <summary>A name as a formula must write it, in back quotes if need be.</summary>
    public static string Spell(string name) => name.All(IsNamePart) && !char.IsDigit(name[0]) ? name : $"`{name}`";

    public bool IsAt(char symbol) => At(Position) == symbol;

    /// <summary>Reads the first of the symbols that comes next, if any does.</summary>
    public string? AcceptAny(params string[] symbols) => Array.Find(symbols, Accept);

    public bool Accept(string symbol)
    {
        bool found = text.AsSpan(Position).StartsWith(symbol, StringComparison.Ordinal);
        _position += found ? symbol.Length : 0;
        return found;
    }

    /// <summary>Parses something nested, within the limit that protects the stack.</summary>
    public T Nested<T>(Func<T> parse)
    {
        _depth++;
        if (_depth > DeepestNesting)
        {
            throw Error(Position, $"it is nested more than {DeepestNesting} deep.");
        }

        T result = parse();
        _depth--;
        return result;
    }

    /// <summary>Parses what follows an opening parenthesis, and the closing one.</summary>
    public T Enclosed<T>(Func<T> parse)
    {
        T result = Nested(parse);
        return Accept(")") ? result : throw Unexpected("an operator or ')'");
    }

    public double? ReadNumber()
    {
        int start = Position;
        if (!char.IsAsciiDigit(At(start)) && !(At(start) == '.' && char.IsAsciiDigit(At(start + 1))))
        {
            return null;
        }

        while (IsNamePart(At(_position)) || (At(_position) is '+' or '-' && At(_position - 1) is 'e' or 'E'))
        {
            _position++;
        }

        // R marks a whole number with L.
        string word = text[start.._position];
        string digits = word.EndsWith('L') ? word[..^1] : word;
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : throw Error(start, $"{Wording.Quote(word)} is not a number. If it is a column, put it in back quotes.");
    }

    /// <summary>Reads text in single or double quotes, in which a backslash escapes the next character.</summary>
    public string? ReadText()
    {
        int start = Position;
        if (AcceptAny("\"", "'") is not [char quote])
        {
            return null;
        }

        var content = new StringBuilder();
        for (; _position < text.Length && text[_position] != quote; _position++)
        {
            _position += text[_position] == '\\' ? 1 : 0;
            content.Append(At(_position));
        }

        if (_position >= text.Length)
        {
            throw Error(start, "the quote is not closed.");
        }

        _position++;
        return content.ToString();
    }

    public string ReadName(string expected)
    {
        int start = Position;
        if (Accept("`"))
        {
            int end = text.IndexOf('`', _position);
            _position = end + 1;
            return end > start + 1 ? text[(start + 1)..end] : throw Error(start, "the back quote encloses no name.");
        }

        while (IsNamePart(At(_position)))
        {
            _position++;
        }

        return text[start.._position] switch
        {
            "" => throw Unexpected(expected),
            "." => throw Error(start, "'.' for all other columns would take in the outcome and ids. Name each column."),
            string name => name,
        };
    }

    public ArgumentException Unexpected(string expected) => Error(Position, At(Position) switch
    {
        _ when AtEnd => $"it ends where {expected} should follow.",
        '~' => "give only the right-hand side, without '~'. The treatment and outcome are named elsewhere.",
        ',' => "terms are joined with '+'.",
        '"' or '\'' => "text in quotes is not a column. Put an unusual column name in back quotes.",
        char found => $"expected {expected} but found {Wording.Quote(found.ToString())}. Arithmetic and comparisons "
            + "go inside I(), and a name with spaces or symbols goes in back quotes.",
    });

    public ArgumentException Error(int position, string cause) =>
        new($"The formula {Wording.Quote(text)} is not valid at position {position + 1}: {cause}");

    private static bool IsNamePart(char letter) => char.IsLetterOrDigit(letter) || letter is '.' or '_'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private char At(int index) => index < text.Length ? text[index] : '\0';
}
