using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>Parses numbers, correctly rounded and whatever the machine's culture.</summary>
internal static class NumberText
{
    private const ulong LargestExactInteger = 1UL << 53;
    private const int MostDigitsWithoutOverflow = 19;
    private const int LongestNumber = 400;
    private const NumberStyles Styles =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    /// <summary>Whether the text is a number with either decimal separator.</summary>
    public static bool IsNumber(string text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>
    /// Parses an unpadded, ungrouped number. Declines whole numbers that may be ids, which a double could merge:
    /// those with leading zeros or too many digits.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, char separator, out double value)
    {
        value = 0;
        if (text.IsEmpty)
        {
            return false;
        }

        // Signs are as good as random, so this avoids branching on them.
        int start = text[0] == '-' ? 1 : 0;
        int end = start;
        ulong mantissa = ReadDigits(text, ref end, 0);
        int digits = end - start;
        int decimals = 0;
        if (end == text.Length)
        {
            if ((digits > 1 && text[start] == '0') || mantissa >= LargestExactInteger || digits > 16)
            {
                return false;
            }
        }
        else if (text[end] == separator)
        {
            end++;
            int firstDecimal = end;
            mantissa = ReadFours(text, ref end, mantissa);
            mantissa = ReadDigits(text, ref end, mantissa);
            decimals = end - firstDecimal;
            digits += decimals;
        }

        if (end == text.Length && digits > 0 && FitsMantissa(text[start..], digits, separator)
            && TryDivide(mantissa, decimals, out double size))
        {
            value = size * (1 - (2 * start));
            return true;
        }

        return text[0] != '+' && TryParseUngrouped(text, separator, out value);
    }

    /// <summary>Parses any number, also with thousands grouped, a typographic minus, or as Inf.</summary>
    public static bool TryParse(string text, char separator, out double value)
    {
        if (TryParsePlain(text, separator, out value))
        {
            return true;
        }

        string signed = text.Replace('−', '-');
        ReadOnlySpan<char> unsigned = signed is ['-' or '+', ..] ? signed.AsSpan(1) : signed;
        if (unsigned is "Inf" or "inf" or "Infinity" or "∞")
        {
            value = signed[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        return TryParseUngrouped(Ungroup(signed, signed.Length - unsigned.Length, separator), separator, out value);
    }

    // Leading zeros, as in 0.0012, add nothing to the mantissa.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FitsMantissa(ReadOnlySpan<char> text, int digits, char separator) =>
        digits <= MostDigitsWithoutOverflow
        || text.Length - text.IndexOfAnyExcept('0', separator) <= MostDigitsWithoutOverflow;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDivide(ulong mantissa, int decimals, out double value)
    {
        if (mantissa <= LargestExactInteger && decimals < PowersOfTen.Length)
        {
            // Both operands are exact, so the one division rounds correctly (Clinger 1990).
            value = (long)mantissa / PowersOfTen[decimals];
            return true;
        }

        value = 0;
        return mantissa > 0
            && decimals <= DecimalFraction.MostDecimals
            && DecimalFraction.TryRound(mantissa, decimals, out value);
    }

    // Four digits at a time, as the four 16-bit parts of one word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadFours(ReadOnlySpan<char> text, ref int position, ulong mantissa)
    {
        const ulong EachPart = 0x0001_0001_0001_0001;
        const ulong PlaceValues = (1000UL << 48) | (100UL << 32) | (10UL << 16) | 1;
        while (BitConverter.IsLittleEndian && position + 4 <= text.Length)
        {
            ulong four = MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(text.Slice(position, 4))) ^ ('0' * EachPart);

            // A part is a digit if it is below 16 both as it is and with 6 added.
            if (((four | (four + (6 * EachPart))) & (0xFFF0 * EachPart)) != 0)
            {
                break;
            }

            // The top part of the product is the sum of each digit times its place value.
            mantissa = (mantissa * 10_000) + ((four * PlaceValues) >> 48);
            position += 4;
        }

        return mantissa;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadDigits(ReadOnlySpan<char> text, ref int position, ulong mantissa)
    {
        int i = position;
        for (; (uint)i < (uint)text.Length && char.IsAsciiDigit(text[i]); i++)
        {
            mantissa = (mantissa * 10) + (uint)(text[i] - '0');
        }

        position = i;
        return mantissa;
    }

    private static bool TryParseUngrouped(ReadOnlySpan<char> text, char separator, out double value)
    {
        value = 0;
        if (text.Length is 0 or > LongestNumber || !(char.IsAsciiDigit(text[^1]) || text[^1] == separator)
            || (separator != '.' && text.Contains('.')))
        {
            return false;
        }

        Span<char> pointed = stackalloc char[text.Length];
        text.Replace(pointed, separator, '.');
        return double.TryParse(pointed, Styles, CultureInfo.InvariantCulture, out value);
    }

    // Removes group marks, but only from one to three digits followed by whole groups of three.
    private static string Ungroup(string text, int start, char separator)
    {
        int first = text.AsSpan(start).IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || text[start] == '0')
        {
            return text;
        }

        char mark = text[start + first];
        if (mark == separator || mark is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '’'))
        {
            return text;
        }

        int end = text.IndexOf(separator) is int found and >= 0 ? found : text.Length;
        bool isGrouped = text[..end].Split(mark).Skip(1)
            .All(group => group.Length == 3 && group.All(char.IsAsciiDigit));
        return isGrouped ? text[..end].Replace(mark.ToString(), "") + text[end..] : text;
    }
}
