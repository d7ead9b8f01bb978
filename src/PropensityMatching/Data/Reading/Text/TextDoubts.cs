using System.Globalization;
using Reconsider = System.Func<PropensityMatching.CategoricalColumn, PropensityMatching.Column>;

namespace PropensityMatching;

/// <summary>
/// The signs that text was meant as numbers. Each takes the levels' values as numbers, NaN where they are none.
/// </summary>
internal static class TextDoubts
{
    public const int MostNumericCodes = 10;
    public const string CorrectOrDeclare = "Correct these cells, or if they mean missing, name them in "
        + "CsvOptions.WithMissingMarkers or StudyData.WithMissingMarkers.";

    private const int MostBands = 30;

    /// <summary>A doubt that quotes the first cells at fault, in the order of their rows.</summary>
    public static TextDoubt About(
        CategoricalColumn text, bool[] isAtFault, string problem, string remedy, Reconsider reconsider)
    {
        IEnumerable<string> examples = text.Codes.Where(code => code >= 0 && isAtFault[code]).Distinct().Take(3)
            .Select(code => Wording.Quote(text.Levels[code]));
        return new TextDoubt($"{problem} ({string.Join(", ", examples)})", remedy, isAtFault, reconsider);
    }

    /// <summary>
    /// Most cells are numbers, there are too many different numbers for them to be codes, or the text may all be
    /// markers of missing values.
    /// </summary>
    public static TextDoubt? StrayText(CategoricalColumn text, double[] numbers, Reconsider reconsider)
    {
        bool[] isStray = Array.ConvertAll(numbers, double.IsNaN);
        int[] counts = text.CountLevels();
        int[] numeric = [.. Enumerable.Range(0, counts.Length)
            .Where(level => !isStray[level] || IsAmount(text.Levels[level]))];
        bool isMostlyNumeric = 2L * numeric.Sum(level => counts[level]) >= counts.Sum()
            || numeric.Length > Math.Max(MostNumericCodes, counts.Length / 2);
        if (!isMostlyNumeric && !AreMarkersAmongNumbers(text.Levels, numbers))
        {
            return null;
        }

        bool hasCommas = text.Levels.Any(level => level.Contains(','));
        string remedy = CorrectOrDeclare + (hasCommas ? " See also CsvOptions.WithDecimalSeparator." : "");
        return About(text, isStray, "looks numeric but holds text", remedy, reconsider);
    }

    /// <summary>Many levels, nearly all starting like a number: dates, or values with units.</summary>
    public static TextDoubt? ManyMeasurements(CategoricalColumn text, Reconsider reconsider)
    {
        if (text.Levels.Length <= MostBands)
        {
            return null;
        }

        const string Remedy = "Convert it to plain numbers, or state the format of dates with StudyData.WithDates.";
        bool[] isNumberLike = Array.ConvertAll(
            text.Levels, level => level.AsSpan().TrimStart("+-−$€£ ") is [>= '0' and <= '9', ..]);
        return isNumberLike.Count(like => like) > 0.9 * text.Levels.Length
            ? About(text, isNumberLike, "holds text that looks like measurements, dates or ids", Remedy, reconsider)
            : null;
    }

    public static TextDoubt AmbiguousSeparator(
        CategoricalColumn text, double[] withPoint, double[] withComma, Reconsider reconsider) => About(
            text,
            [.. withPoint.Zip(withComma, (point, comma) => point != comma)],
            "has numbers whose separator may mark decimals or thousands",
            "Say which with CsvOptions.WithDecimalSeparator, or store them as plain numbers.",
            reconsider);

    public static TextDoubt ListsOrDecimals(CategoricalColumn text, Reconsider reconsider) => About(
        text,
        Array.ConvertAll(text.Levels, level => level.Contains(',')),
        "is ambiguous: its commas may separate a list of answers or be part of a number",
        "For lists use CsvOptions.WithTextColumns, and for numbers CsvOptions.WithDecimalSeparator.",
        reconsider);

    /// <summary>Different ids that are the same double: 007 and 7, or neighbours of 18 digits.</summary>
    public static TextDoubt? MergedIds(CategoricalColumn text, double[] numbers, Reconsider reconsider)
    {
        const string Problem = "looks like ids, since cells that differ would be the same number";
        HashSet<double> seen = [];
        HashSet<double> repeated = [.. numbers.Where(number => !seen.Add(number))];
        bool[] isMerged = Array.ConvertAll(numbers, repeated.Contains);
        return repeated.Count > 0
            ? About(text, isMerged, Problem, "If they are numbers, write each in one way.", reconsider)
            : null;
    }

    // A word such as "None" among any numbers, or a few other words among numbers with decimals.
    private static bool AreMarkersAmongNumbers(string[] levels, double[] numbers)
    {
        const int Few = 3;
        string[] words = [.. levels.Where((_, code) => double.IsNaN(numbers[code]))];
        return (levels.Length - words.Length >= 2 && words.All(MissingMarkers.MayMeanMissing))
            || (words.Length <= Few && numbers.Count(number => Math.Abs(number % 1) > 0) > Few);
    }

    private static bool IsAmount(string level)
    {
        static bool IsUnit(char sign) =>
            sign == '%' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

        return level.Any(IsUnit) && NumberText.IsNumber(string.Concat(level.Where(sign => !IsUnit(sign))).Trim());
    }
}
