namespace PropensityMatching;

/// <summary>Finds the dates, such as 9999-12-31 and 1900-01-01, that databases write where there is none.</summary>
internal static class FarDates
{
    private const double LeastGap = 10 * 365.25;

    // More dates than this, apart from the rest, are an earlier or a later cohort.
    private const int MostMarkers = 3;

    /// <summary>The few dates at either end that a long empty span parts from all the others.</summary>
    public static double[] Find(double[] days)
    {
        double first = double.PositiveInfinity;
        double last = double.NegativeInfinity;
        foreach (double day in days)
        {
            first = day < first ? day : first;
            last = day > last ? day : last;
        }

        if (!(last - first > LeastGap))
        {
            return [];
        }

        double[] dates = [.. days.Where(double.IsFinite).Select(Math.Floor).Distinct().Order()];
        int ends = Math.Min(MostMarkers, dates.Length / 4);
        if (ends == 0)
        {
            return [];
        }

        // A wide spread, as of birthdays, leaves wide gaps by chance.
        double middleHalf = dates[^((dates.Length / 4) + 1)] - dates[dates.Length / 4];
        bool FollowsGap(int place) => dates[place] - dates[place - 1] > Math.Max(LeastGap, middleHalf);
        int early = Enumerable.Range(1, ends).LastOrDefault(FollowsGap);
        int late = Enumerable.Range(1, ends).LastOrDefault(count => FollowsGap(dates.Length - count));
        return [.. dates[..early], .. dates[^late..]];
    }
}
