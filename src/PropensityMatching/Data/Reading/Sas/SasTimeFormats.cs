namespace PropensityMatching;

/// <summary>SAS's formats for dates, datetimes and times. One that shows only a year still holds a date.</summary>
internal static class SasTimeFormats
{
    // The languages in which the international formats come, as in DEUDFDD.
    private static readonly string[] Languages =
    [
        "EUR", "AFR", "CAT", "CRO", "CSY", "DAN", "DES", "DEU", "ENG", "ESP", "FIN", "FRA", "FRS", "HUN", "ITA", "MAC",
        "NLD", "NOR", "POL", "PTG", "RUS", "SLO", "SVE",
    ];

    private static readonly string[] Iso = ["B8601", "E8601", "IS8601"];

    private static readonly HashSet<string> Dates =
    [
        "DATE", "DAY", "DOWNAME", "HDATE", "HEBDATE", "JULDAY", "JULIAN", "MINGUO", "MONNAME", "MONTH", "MONYY",
        "NENGO", "PDJULG", "PDJULI", "QTR", "QTRR", "WEEKDATE", "WEEKDATX", "WEEKDAY", "WORDDATE", "WORDDATX", "YEAR",
        "YYMON", "YYQZ",
        .. Joined(["DDMMYY", "MMDDYY", "YYMMDD", "YYMM", "MMYY", "YYQ", "YYQR"], "", "B", "C", "D", "N", "P", "S"),
        .. Joined(["WEEK", "YYWEEK"], "U", "V", "W"),
        .. Joined(Iso, "DA"),
        .. Joined(Languages, "DFDD", "DFDE", "DFDN", "DFDWN", "DFMN", "DFMY", "DFWDX", "DFWKX"),
    ];

    private static readonly HashSet<string> DateTimes =
    [
        "DATETIME", "DATEAMPM", "MDYAMPM", "JDATEYT", "JDATEYTW", "JNENGOT", "JNENGOTW",
        .. Joined(["DT"], "DATE", "MONYY", "WEEKV", "WKDATX", "YEAR", "YYQC"),
        .. Joined(Iso, "DN", "DT", "DX", "DZ", "LX"),
        .. Joined(Languages, "DFDT"),
    ];

    private static readonly HashSet<string> Times =
    [
        "TIME", "TIMEAMPM", "TOD", "HHMM", "HOUR", "MMSS", "NLTIMAP",
        .. Joined(Iso, "LZ", "TM", "TX", "TZ"),
    ];

    /// <summary>What a format's numbers are, and how many make a day; null for any other format.</summary>
    /// <param name="format">The name in capitals, without a width.</param>
    public static (NumberKind Kind, double UnitsPerDay)? MeaningOf(string format)
    {
        // The national formats are large families, such as NLDATEYQ and NLDATMYQ.
        bool IsIn(params string[] families) => families.Any(stem => format.StartsWith(stem, StringComparison.Ordinal));

        return DateTimes.Contains(format) || IsIn("NLDATM") ? (NumberKind.Date, StoredNumbers.SecondsPerDay)
            : Dates.Contains(format) || IsIn("NLDATE", "JDATE", "JNENGO") ? (NumberKind.Date, 1)
            : Times.Contains(format) || IsIn("NLTIME", "JTIME") ? (NumberKind.Duration, StoredNumbers.SecondsPerDay)
            : null;
    }

    private static IEnumerable<string> Joined(string[] stems, params string[] endings) =>
        stems.SelectMany(_ => endings, (stem, ending) => stem + ending);
}
