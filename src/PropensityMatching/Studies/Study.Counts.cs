namespace PropensityMatching;

public sealed partial class Study
{
    /// <summary>
    /// Each arm's count of events over its exposure, with the difference and the ratio of those rates. The intervals
    /// do not assume that counts are Poisson.
    /// </summary>
    /// <param name="count">The column of each row's events, 0 or more.</param>
    /// <param name="exposure">The column of the time over which they were counted, above 0.</param>
    /// <exception cref="ArgumentException">A name is blank, or both are the same.</exception>
    public CountRateEstimator CountRate(string count, string exposure) =>
        string.Equals(Require.Column(count), Require.Column(exposure), StringComparison.Ordinal)
            ? throw new ArgumentException("The count and the exposure must be two columns.", nameof(exposure))
            : new(_settings, count, exposure);
}
