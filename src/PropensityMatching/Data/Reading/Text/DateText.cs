namespace PropensityMatching;

/// <summary>
/// Reads a date with a year of four digits, and perhaps a time, as days since 1970: 2024-02-29, 29/02/2024,
/// 2/29/2024, 29FEB2024, 29 February 2024 or Feb 29, 2024.
/// </summary>
internal static class DateText
{
    private const string Separators = "-/.";

    private static readonly string[] Months =
    [
        "January", "February", "March", "April", "May", "June",
        "July", "August", "September", "October", "November", "December",
    ];

    public static bool IsDateOrDuration(string cell) => !double.IsNaN(Parse(cell, isDayFirst: true))
        || !double.IsNaN(Parse(cell, isDayFirst: false))
        || !double.IsNaN(ClockText.ParseDuration(cell));

    /// <summary>The days, or NaN. The order matters only where day and month are numbers before the year.</summary>
    public static double Parse(string cell, bool isDayFirst)
    {
        var cursor = new TextCursor(cell);
        DateTime? date = cursor.Number(4, 4, out int year) ? AfterYear(ref cursor, year)
            : cursor.Number(1, 2, out int first) ? AfterNumber(ref cursor, first, isDayFirst)
            : FromMonthName(ref cursor);
        if (date is null || !ClockText.TryReadTimeOfDay(ref cursor, out TimeSpan time) || !cursor.IsAtEnd)
        {
            return double.NaN;
        }

        return Days.Of(date.Value - DateTime.UnixEpoch + time);
    }

    private static DateTime? AfterYear(ref TextCursor cursor, int year)
    {
        if (!cursor.AcceptAny(Separators))
        {
            return null;
        }

        int month = cursor.Number(1, 2, out int number) ? number : MonthName(ref cursor);
        return cursor.AcceptAny(Separators) && cursor.Number(1, 2, out int day) ? Valid(year, month, day) : null;
    }

    private static DateTime? AfterNumber(ref TextCursor cursor, int first, bool isDayFirst)
    {
        bool isSeparated = cursor.AcceptAny(Separators);
        if (isSeparated && cursor.Number(1, 2, out int second))
        {
            if (!cursor.AcceptAny(Separators) || !cursor.Number(4, 4, out int year))
            {
                return null;
            }

            return isDayFirst ? Valid(year, month: second, day: first) : Valid(year, month: first, day: second);
        }

        cursor.Accept(" ");
        return ThenYear(ref cursor, MonthName(ref cursor), first);
    }

    private static DateTime? FromMonthName(ref TextCursor cursor)
    {
        int month = MonthName(ref cursor);
        cursor.AcceptAny(Separators);
        cursor.Accept(" ");
        return month > 0 && cursor.Number(1, 2, out int day) ? ThenYear(ref cursor, month, day) : null;
    }

    private static DateTime? ThenYear(ref TextCursor cursor, int month, int day)
    {
        cursor.AcceptAny(Separators + ",");
        cursor.Accept(" ");
        return cursor.Number(4, 4, out int year) ? Valid(year, month, day) : null;
    }

    // From 1, or 0 for another word. Three letters are enough.
    private static int MonthName(ref TextCursor cursor)
    {
        ReadOnlySpan<char> word = cursor.Word();
        for (int month = 0; month < Months.Length && word.Length >= 3; month++)
        {
            if (Months[month].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return month + 1;
            }
        }

        return 0;
    }

    private static DateTime? Valid(int year, int month, int day) =>
        year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
}
