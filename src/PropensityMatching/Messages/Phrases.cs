using System.Globalization;

namespace PropensityMatching;

/// <summary>Numbers and lists as they appear in messages and tables, the same in every culture.</summary>
internal static class Phrases
{
    private const int LongestList = 8;

    /// <summary>Four significant digits, without an exponent where one can be avoided.</summary>
    public static string Number(double value)
    {
        double size = Math.Abs(value);
        if (!double.IsFinite(value) || size == 0)
        {
            return double.IsNaN(value) ? "NA" : size == 0 ? "0" : value > 0 ? "Inf" : "-Inf";
        }

        return size is < 1e-4 or >= 1e9
            ? value.ToString("0.000e0", CultureInfo.InvariantCulture)
            : Fixed(value, Math.Max(0, 3 - (int)Math.Floor(Math.Log10(size))));
    }

    public static string Fixed(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : Number(value);

    /// <summary>A setting or a data value, as the user would have typed it.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string singular, string plural) =>
        $"{Count(count)} {(count == 1 ? singular : plural)}";

    /// <summary>A p-value as a table shows it; nothing for NaN.</summary>
    public static string PValue(double value) => double.IsNaN(value) ? "" : value < 0.001 ? "<0.001" : Fixed(value, 3);

    public static string Percent(double share) => (100 * share).ToString("0.##", CultureInfo.InvariantCulture) + "%";

    public static string Names(IEnumerable<string> names) => List(names.Select(Wording.Quote));

    public static string List(IEnumerable<string> items) => Wording.List(items, LongestList);
}
