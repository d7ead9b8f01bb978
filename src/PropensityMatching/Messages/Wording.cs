using System.Globalization;

namespace PropensityMatching;

/// <summary>Pieces of error messages, short whatever the data hold and the same in every culture.</summary>
internal static class Wording
{
    private const int LongestQuote = 80;

    public static string Count(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Quote(string text)
    {
        string shown = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"'{shown}…'" : $"'{shown}'";
    }

    /// <summary>Gives "a", "a, b" or "a, b, c and 12 more".</summary>
    public static string List(IEnumerable<string> items, int shown = 3)
    {
        string[] all = [.. items];
        return Join(all.Take(shown), Math.Max(0, all.Length - shown));
    }

    /// <summary>Gives "row 3" or "rows 3, 8, 9 and 12 more", from the first indexes and the total count.</summary>
    public static string Rows(IReadOnlyList<int> first, int total)
    {
        const int Shown = 3;
        string numbers = Join(first.Take(Shown).Select(row => Count(row + 1L)), Math.Max(0, total - Shown));
        return (total == 1 ? "row " : "rows ") + numbers;
    }

    private static string Join(IEnumerable<string> shown, int others) =>
        string.Join(", ", shown) + (others > 0 ? $" and {Count(others)} more" : "");
}
