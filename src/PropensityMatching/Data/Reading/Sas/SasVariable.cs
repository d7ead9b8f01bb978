namespace PropensityMatching;

/// <summary>One variable of a transport file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsText">Whether it holds characters, and not numbers.</param>
/// <param name="Width">Its bytes in a row.</param>
/// <param name="Label">Its label, or empty.</param>
/// <param name="Format">Its display format, which marks a date or names its value labels.</param>
internal sealed record SasVariable(string Name, bool IsText, int Width, string Label, string Format)
{
    private static readonly string[] DateTimeFormats =
    [
        "DATETIME", "DATEAMPM", "DTDATE", "MDYAMPM", "NLDATM", "EURDFDT",
        "E8601DT", "B8601DT", "IS8601DT", "E8601DN", "B8601DN", "IS8601DN", "E8601DZ", "B8601DZ", "IS8601DZ",
    ];

    private static readonly string[] DateFormats =
    [
        "DATE", "WEEKDATE", "WEEKDATX", "WORDDATE", "WORDDATX", "MONYY", "YYMON", "JULIAN", "NLDATE",
        "E8601DA", "B8601DA", "IS8601DA", "EURDFDD", "EURDFDE",
    ];

    // Each of these may end in a letter that chooses the separator.
    private static readonly string[] DateStems = ["DDMMYY", "MMDDYY", "YYMMDD", "YYMM", "MMYY", "YYQ"];

    private static readonly string[] TimeFormats =
        ["TIME", "TIMEAMPM", "TOD", "HHMM", "MMSS", "E8601TM", "B8601TM", "IS8601TM"];

    /// <summary>The format without its width and decimals: DATE9. is DATE.</summary>
    public string FormatName => Format.ToUpperInvariant().AsSpan().TrimEnd("0123456789.").ToString();

    public Column ToColumn(double[] values, SasFormats formats)
    {
        string format = FormatName;
        if (DateFormats.Contains(format) || DateStems.Contains(format)
            || (format is [.. string stem, 'B' or 'C' or 'D' or 'N' or 'P' or 'S'] && DateStems.Contains(stem)))
        {
            return StoredNumbers.AsTimes(Name, values, NumberKind.Date, 1);
        }

        if (DateTimeFormats.Contains(format))
        {
            return StoredNumbers.AsTimes(Name, values, NumberKind.Date, StoredNumbers.SecondsPerDay);
        }

        return TimeFormats.Contains(format)
            ? StoredNumbers.AsTimes(Name, values, NumberKind.Duration, StoredNumbers.SecondsPerDay)
            : StoredNumbers.WithLabels(Name, values, formats.LabelsOf(format));
    }
}
