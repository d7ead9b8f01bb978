namespace PropensityMatching;

/// <summary>Stata's %tC times count the leap seconds, which clocks and its %tc times leave out.</summary>
internal static class LeapSeconds
{
    // The years whose January or July began after one.
    private static readonly int[] Januaries =
        [1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017];

    private static readonly int[] Julys = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];

    // When each ended, in milliseconds since 1960 with those so far counted.
    private static readonly double[] Ends =
    [
        .. Januaries.Select(year => new DateTime(year, 1, 1))
            .Concat(Julys.Select(year => new DateTime(year, 7, 1)))
            .Order()
            .Select((date, earlier) => (date - new DateTime(1960, 1, 1)).TotalMilliseconds + (1000 * (earlier + 1))),
    ];

    public static double[] Remove(double[] milliseconds) =>
        Array.ConvertAll(milliseconds, time => time - (1000 * Ends.Count(end => end <= time)));
}
