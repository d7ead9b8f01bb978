using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The zeros with which a number was written and which its value does not give back, as in 042.0 and 250.10. They are
/// what tells such codes apart. One byte holds both counts, so a column need not keep its cells as text.
/// </summary>
internal static class PaddingZeros
{
    private const int Most = 15;

    /// <summary>A quick test that most cells fail.</summary>
    [MethodImpl(Lanes.Inline)]
    public static bool MayBeIn(ReadOnlySpan<char> number) =>
        number.Length > 2 && ((number[^1] == '0') | ((number[0] == '0') & ((uint)(number[1] - '0') <= 9)));

    /// <summary>Counts the zeros around digits with a decimal separator. Any other number has none.</summary>
    [MethodImpl(Lanes.Hot)]
    public static byte Of(ReadOnlySpan<char> number, char separator)
    {
        int point = number.IndexOf(separator);
        if (point < 0 || number[(point + 1)..].ContainsAnyExceptInRange('0', '9'))
        {
            return 0;
        }

        int leading = Math.Min(number.Length - number.TrimStart('0').Length, Math.Max(0, point - 1));
        int trailing = number.Length - number.TrimEnd('0').Length;
        return (byte)((Math.Min(leading, Most) << 4) | Math.Min(trailing, Most));
    }

    /// <summary>Puts the zeros back around a number's shortest text.</summary>
    public static string Restore(string shortest, byte zeros)
    {
        if (zeros == 0 || shortest.Contains('E'))
        {
            return shortest;
        }

        int trailing = zeros & Most;
        string point = trailing > 0 && !shortest.Contains('.') ? "." : "";
        return new string('0', zeros >> 4) + shortest + point + new string('0', trailing);
    }

    /// <summary>The zeros of each cell of a column of numbers as text; null if none has any.</summary>
    public static byte[]? Of(CategoricalColumn text, char separator)
    {
        byte[] ofLevel = Array.ConvertAll(text.Levels, level => Of(level, separator));
        return ofLevel.AsSpan().ContainsAnyExcept((byte)0)
            ? Array.ConvertAll(text.Codes, code => code < 0 ? (byte)0 : ofLevel[code])
            : null;
    }

    /// <summary>Splits the levels of numbers by the zeros of their cells. It rewrites the codes.</summary>
    [MethodImpl(Lanes.Hot)]
    public static CategoricalColumn Split(CategoricalColumn numbers, byte[] zeros)
    {
        // A number has one spelling or a few, so a short list for each is quicker than a hash.
        var spellings = new List<(byte Zeros, int Code)>?[numbers.Levels.Length];
        int[] codes = numbers.Codes;
        int count = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] < 0)
            {
                continue;
            }

            List<(byte Zeros, int Code)> known = spellings[codes[row]] ??= [];
            int place = 0;
            while (place < known.Count && known[place].Zeros != zeros[row])
            {
                place++;
            }

            if (place == known.Count)
            {
                known.Add((zeros[row], count++));
            }

            codes[row] = known[place].Code;
        }

        (int Code, string Text)[] levels =
        [
            .. numbers.Levels.SelectMany(
                (level, index) => spellings[index]!.Order().Select(one => (one.Code, Restore(level, one.Zeros)))),
        ];
        CategoricalColumn.Renumber(codes, Array.ConvertAll(levels, level => level.Code), count);
        return new CategoricalColumn(numbers.Name, codes, Array.ConvertAll(levels, level => level.Text));
    }
}
