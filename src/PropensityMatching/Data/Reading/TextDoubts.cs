using System.Globalization;
using Reconsider = System.Func<PropensityMatching.CategoricalColumn, PropensityMatching.Column>;

namespace PropensityMatching;

/// <summary>
/// The signs that text was meant as numbers. Each takes the levels' values as numbers, NaN where they are none.
/// </summary>
internal static class TextDoubts
{
    private const int MostNumericCodes = 10;
    private const int MostBands = 30;

    /// <summary>Most cells are numbers, or there are too many different numbers for them to be codes.</summary>
    public static TextDoubt? StrayText(CategoricalColumn text, double[] numbers, Reconsider reconsider)
    {
        bool[] isStray = Array.ConvertAll(numbers, double.IsNaN);
        int[] counts = text.CountLevels();
        int[] numeric = [.. Enumerable.Range(0, counts.Length)
            .Where(level => !isStray[level] || IsAmount(text.Levels[level]))];
        bool isMostlyNumeric = 2L * numeric.Sum(level => counts[level]) >= counts.Sum()
            || numeric.Length > Math.Max(MostNumericCodes, counts.Length / 2);
        return isMostlyNumeric
            ? new TextDoubt(
                $"looks numeric but holds text ({Examples(text, isStray)})",
                "Correct these cells, or name them in CsvOptions.WithMissingMarkers if they mean missing."
                + (text.Levels.Any(level => level.Contains(',')) ? " See also CsvOptions.WithDecimalSeparator." : ""),
                isStray,
                reconsider)
            : null;
    }

    /// <summary>Many levels, nearly all starting like a number: dates, or values with units.</summary>
    public static TextDoubt? ManyMeasurements(CategoricalColumn text, Reconsider reconsider)
    {
        if (text.Levels.Length <= MostBands)
        {
            return null;
        }

        bool[] isNumberLike = Array.ConvertAll(
            text.Levels, level => level.AsSpan().TrimStart("+-−$€£ ") is [>= '0' and <= '9', ..]);
        return isNumberLike.Count(like => like) > 0.9 * text.Levels.Length
            ? new TextDoubt(
                $"holds text that looks like measurements, dates or ids ({Examples(text, isNumberLike)})",
                "Convert it to plain numbers.",
                isNumberLike,
                reconsider)
            : null;
    }

    public static TextDoubt AmbiguousSeparator(
        CategoricalColumn text, double[] withPoint, double[] withComma, Reconsider reconsider)
    {
        bool[] differs = [.. withPoint.Zip(withComma, (point, comma) => point != comma)];
        return new TextDoubt(
            $"has numbers whose separator may mark decimals or thousands ({Examples(text, differs)})",
            "Say which with CsvOptions.WithDecimalSeparator, or store them as plain numbers.",
            differs,
            reconsider);
    }

    /// <summary>Different ids that are the same double: 007 and 7, or neighbours of 18 digits.</summary>
    public static TextDoubt? MergedIds(CategoricalColumn text, double[] numbers, Reconsider reconsider)
    {
        HashSet<double> seen = [];
        HashSet<double> repeated = [.. numbers.Where(number => !seen.Add(number))];
        bool[] isMerged = Array.ConvertAll(numbers, repeated.Contains);
        return repeated.Count > 0
            ? new TextDoubt(
                $"looks like ids, since cells that differ would be the same number ({Examples(text, isMerged)}),",
                "If they are numbers, write each in one way.",
                isMerged,
                reconsider)
            : null;
    }

    private static bool IsAmount(string level)
    {
        static bool IsUnit(char sign) =>
            sign == '%' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

        if (!level.Any(IsUnit))
        {
            return false;
        }

        string bare = string.Concat(level.Where(sign => !IsUnit(sign))).Trim();
        return NumberText.TryParse(bare, '.', out _) || NumberText.TryParse(bare, ',', out _);
    }

    // In the order of the rows, to go with the row numbers that the message lists.
    private static string Examples(CategoricalColumn text, bool[] isAtFault) => string.Join(
        ", ",
        text.Codes.Where(code => code >= 0 && isAtFault[code]).Distinct().Take(3)
            .Select(code => Wording.Quote(text.Levels[code])));
}
