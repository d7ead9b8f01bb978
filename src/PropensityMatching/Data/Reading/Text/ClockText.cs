namespace PropensityMatching;

/// <summary>Reads times of day and durations.</summary>
internal static class ClockText
{
    private const double SecondsPerHour = 3600;
    private const double SecondsPerDay = 24 * SecondsPerHour;

    /// <summary>
    /// The days of "12 days", "12 days 06:00:00" (pandas, PostgreSQL), "12.06:00:00" (.NET) or "30:15:00"; or NaN.
    /// </summary>
    public static double ParseDuration(string cell)
    {
        var cursor = new TextCursor(cell);
        int sign = Sign(ref cursor);
        if (!cursor.Number(1, 6, out int first))
        {
            return double.NaN;
        }

        TextCursor inWords = cursor;
        double days = first + inWords.Fraction();
        double seconds;
        if (inWords.Accept(" days") || inWords.Accept(" day"))
        {
            cursor = inWords;
            seconds = (sign * days * SecondsPerDay) + (cursor.IsAtEnd ? 0 : SignedClock(ref cursor));
        }
        else if (cursor.Accept("."))
        {
            seconds = sign * ((first * SecondsPerDay) + Clock(ref cursor, needsSeconds: true));
        }
        else
        {
            seconds = sign * AfterHours(ref cursor, first, needsSeconds: true);
        }

        return cursor.IsAtEnd && !double.IsNaN(seconds) ? Days.Of(ToTimeSpan(seconds)) : double.NaN;
    }

    /// <summary>Reads what follows a date: nothing, or a time, with AM or PM and a zone. It gives UTC.</summary>
    public static bool TryReadTimeOfDay(ref TextCursor cursor, out TimeSpan time)
    {
        time = TimeSpan.Zero;
        if (!cursor.Accept(", ") && !cursor.AcceptAny(" T:"))
        {
            return true;
        }

        double seconds = Clock(ref cursor, needsSeconds: false);
        cursor.AcceptAny(" \u202F");
        bool isAfternoon = cursor.Accept("PM");
        if (isAfternoon || cursor.Accept("AM"))
        {
            const double Noon = 12 * SecondsPerHour;
            seconds = seconds < Noon + SecondsPerHour ? (seconds % Noon) + (isAfternoon ? Noon : 0) : double.NaN;
        }

        double universal = seconds <= SecondsPerDay ? seconds - Zone(ref cursor) : double.NaN;
        time = double.IsNaN(universal) ? time : ToTimeSpan(universal);
        return !double.IsNaN(universal);
    }

    private static TimeSpan ToTimeSpan(double seconds) =>
        new((long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond);

    private static int Sign(ref TextCursor cursor)
    {
        int sign = cursor.Next == '-' ? -1 : 1;
        cursor.AcceptAny("+-");
        return sign;
    }

    private static double SignedClock(ref TextCursor cursor)
    {
        cursor.Accept(",");
        cursor.Accept(" ");
        return Sign(ref cursor) * Clock(ref cursor, needsSeconds: true);
    }

    // These give seconds, or NaN.
    private static double Clock(ref TextCursor cursor, bool needsSeconds) =>
        cursor.Number(1, 2, out int hours) ? AfterHours(ref cursor, hours, needsSeconds) : double.NaN;

    private static double AfterHours(ref TextCursor cursor, int hours, bool needsSeconds)
    {
        double minutes = Sixtieths(ref cursor);
        double seconds = cursor.Next == ':' || needsSeconds ? Sixtieths(ref cursor) + cursor.Fraction() : 0;
        return (hours * SecondsPerHour) + (minutes * 60) + seconds;
    }

    private static double Sixtieths(ref TextCursor cursor) =>
        cursor.Accept(":") && cursor.Number(2, 2, out int value) && value < 60 ? value : double.NaN;

    private static double Zone(ref TextCursor cursor)
    {
        cursor.Accept(" ");
        if (cursor.Accept("Z") || cursor.Accept("UTC") || cursor.Accept("GMT") || cursor.Next is not ('+' or '-'))
        {
            return 0;
        }

        int sign = Sign(ref cursor);
        if (cursor.Number(4, 4, out int packed))
        {
            return sign * ((packed / 100 * SecondsPerHour) + (packed % 100 * 60));
        }

        if (!cursor.Number(2, 2, out int hours))
        {
            return double.NaN;
        }

        return sign * (cursor.IsAtEnd ? hours * SecondsPerHour : AfterHours(ref cursor, hours, needsSeconds: false));
    }
}
