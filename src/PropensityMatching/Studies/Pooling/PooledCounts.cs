namespace PropensityMatching;

/// <summary>
/// Rubin's rules for an effect with few events. They pool each arm's value and not the ratio, whose logarithm may be
/// infinite.
/// </summary>
internal static class PooledCounts
{
    /// <summary>The pooled counts; null if any data set has too many events to need them.</summary>
    public static CountedContrast? Of(IReadOnlyList<Effect> effects)
    {
        CountedContrast[] contrasts = [.. effects.Select(effect => effect.Basis.Counts).OfType<CountedContrast>()];
        if (contrasts.Length < effects.Count)
        {
            return null;
        }

        CountedValue[] values = Array.ConvertAll(contrasts, contrast => contrast.Value);
        CountedValue[] baselines = [.. contrasts.Select(contrast => contrast.Baseline).OfType<CountedValue>()];
        return baselines.Length == 0
            ? new CountedContrast(Pool(values), null, contrasts[0].Scale, 0)
            : new CountedContrast(
                Pool(values),
                Pool(baselines),
                contrasts[0].Scale,
                contrasts.Average(contrast => contrast.Covariance) + Added(values, baselines));
    }

    private static CountedValue Pool(CountedValue[] values)
    {
        double added = Added(values, values);
        var pooled = new CountedValue(
            values.Average(one => one.Value),
            values.Average(one => one.Variance) + added,
            values.Average(one => one.EventWeight),
            values.Average(one => one.Events),
            values.Average(one => one.NonEvents));
        double missingShare = added / pooled.WholeVariance;
        double fromImputing = missingShare * missingShare / (values.Length - 1);
        double fromData = (1 - missingShare) * values.Average(one => 1 / one.DegreesOfFreedom);
        return pooled with { DegreesOfFreedom = 1 / (fromImputing + fromData) };
    }

    // (1 + 1/m) times the covariance between the data sets.
    private static double Added(CountedValue[] first, CountedValue[] second)
    {
        double firstMean = first.Average(one => one.Value);
        double secondMean = second.Average(one => one.Value);
        double products = first.Zip(second, (a, b) => (a.Value - firstMean) * (b.Value - secondMean)).Sum();
        return (1 + (1.0 / first.Length)) * products / (first.Length - 1);
    }
}
