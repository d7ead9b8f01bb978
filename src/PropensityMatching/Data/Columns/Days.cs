using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// Dates and durations as numbers of days, dates counting from 1 January 1970 as in R. They are kept to the
/// microsecond, which is what a double holds of a date in this century.
/// </summary>
internal static class Days
{
    private const double MicrosecondsPerDay = TimeSpan.TicksPerDay / TimeSpan.TicksPerMicrosecond;
    private const double MillisecondsPerDay = MicrosecondsPerDay / 1000;

    public static double Of(DateTime date) => Of(date - DateTime.UnixEpoch);

    public static double Of(TimeSpan duration) => duration.Ticks / TimeSpan.TicksPerMicrosecond / MicrosecondsPerDay;

    /// <summary>Whether the days are those of a date from the year 1 to 9999.</summary>
    public static bool IsDate(double days) => days >= Of(DateTime.MinValue) && days <= Of(DateTime.MaxValue);

    /// <summary>Rounded to the millisecond, so that equal spans between different dates are tied.</summary>
    public static double Between(double start, double end) =>
        Math.Round((end - start) * MillisecondsPerDay) / MillisecondsPerDay;

    public static DateTime ToDate(double days) =>
        new(Math.Clamp(DateTime.UnixEpoch.Ticks + ToDuration(days).Ticks, 0, DateTime.MaxValue.Ticks));

    /// <summary>As ISO 8601, without the time at midnight.</summary>
    public static string FormatDate(double days)
    {
        DateTime date = ToDate(days);
        string format = date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFF";
        return date.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>As .NET writes it: 12.06:00:00 is twelve days and six hours.</summary>
    public static string FormatDuration(double days) => ToDuration(days).ToString("c", CultureInfo.InvariantCulture);

    private static TimeSpan ToDuration(double days)
    {
        const long Most = long.MaxValue / TimeSpan.TicksPerMicrosecond;
        double whole = Math.Truncate(days);
        long microseconds = ((long)whole * (long)MicrosecondsPerDay)
            + (long)Math.Round((days - whole) * MicrosecondsPerDay);
        return new TimeSpan(Math.Clamp(microseconds, -Most, Most) * TimeSpan.TicksPerMicrosecond);
    }
}
