namespace PropensityMatching;

/// <summary>The cells that mean missing: blanks, what programs and databases write, and the user's own.</summary>
internal sealed class MissingMarkers(string[] own, char separator, bool includesStandard = true)
{
    private static readonly HashSet<string> AmbiguousWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "none", "nil", "na", "n.a.", "n.a", "nd", "n.d.", "n/d", "missing", "unknown", "unk", "refused", "undefined",
        "not applicable", "not available", "not recorded", "don't know", "-", "--", "---", "–", "—", "?", "*", "..",
    };

    // With -99 as a marker, -99.0 is missing too.
    private readonly double[] _numbers = own.Length == 0 ? [] : NumbersAmong(own, separator);

    public static MissingMarkers Standard { get; } = new([], '.');

    /// <summary>Whether a word stands for missing in some files, and for zero or a category in others.</summary>
    public static bool MayMeanMissing(string cell) => AmbiguousWords.Contains(cell);

    /// <summary>Turns the numbers that are markers into NaN.</summary>
    public void Blank(Span<double> numbers)
    {
        for (int i = 0; _numbers.Length > 0 && i < numbers.Length; i++)
        {
            numbers[i] = Contains(numbers[i]) ? double.NaN : numbers[i];
        }
    }

    public bool Contains(double number) => _numbers.Length > 0 && Array.IndexOf(_numbers, number) >= 0;

    public bool Contains(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || (includesStandard && IsStandard(cell)))
        {
            return true;
        }

        foreach (string marker in own)
        {
            if (cell.SequenceEqual(marker))
            {
                return true;
            }
        }

        return _numbers.Length > 0 && NumberText.TryParsePlain(cell, separator, out double number) && Contains(number);
    }

    private static bool IsStandard(ReadOnlySpan<char> cell) => cell switch
    {
        // R, pandas, Julia and C.
        "NA" or "<NA>" or "N/A" or "n/a" or "NaN" or "nan" or "NAN" or "-nan" or "-NaN" or "NaT" => true,

        // SAS and Stata, with their special missing values.
        "." or ['.', '_' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z')] => true,

        // Databases and their clients.
        "NULL" or "null" or "Null" or @"\N" or "(null)" or "(NULL)" or "<null>" or "[NULL]" or "[null]" => true,
        "0000-00-00" or "0000-00-00 00:00:00" => true,

        // SPSS, and a spreadsheet's errors.
        "#NULL!" or "#N/A" or "#NV" or "#DIV/0!" or "#VALUE!" or "#NUM!" or "#REF!" or "#NAME?" => true,
        _ => false,
    };

    private static double[] NumbersAmong(string[] markers, char separator) =>
        [.. markers.Select(marker => Parse(marker, separator)).Where(double.IsFinite)];

    private static double Parse(string marker, char separator) =>
        NumberText.TryParsePlain(marker, separator, out double number)
        || NumberText.TryParsePlain(marker, '.', out number)
            ? number
            : double.NaN;
}
