namespace PropensityMatching;

/// <summary>
/// Pools one effect over m completed data sets (Rubin 1987). The estimate is their mean, and its variance is
/// T = W + (1 + 1/m)B, with W the mean of their variances and B the variance between them. Ratios pool as logarithms.
/// </summary>
internal sealed class RubinsRules
{
    private readonly IReadOnlyList<Effect> _effects;
    private readonly double _estimate;
    private readonly double _variance;
    private readonly double _freedom;

    public RubinsRules(IReadOnlyList<Effect> effects)
    {
        int count = effects.Count;
        _effects = effects;
        _estimate = effects.Average(EstimateOf);
        double within = effects.Average(effect => Math.Pow(ErrorOf(effect), 2));
        double between = effects.Sum(effect => Math.Pow(EstimateOf(effect) - _estimate, 2)) / (count - 1);
        double added = (1 + (1.0 / count)) * between;
        _variance = within + added;

        // Barnard and Rubin (1999). The complete data's degrees of freedom are the harmonic mean of the fits'.
        double missingShare = _variance == 0 ? 0 : added / _variance;
        double complete = 1 / effects.Average(effect => 1 / effect.DegreesOfFreedom);
        double observed = (1 - (2 / (complete + 3))) * complete * (1 - missingShare);
        _freedom = 1 / ((missingShare * missingShare / (count - 1)) + (1 / observed));
        MissingInformation = missingShare + ((1 - missingShare) * 2 / (_freedom + 3));
    }

    /// <summary>The fraction of missing information.</summary>
    public double MissingInformation { get; }

    /// <summary>The estimate on the scale of its interval.</summary>
    public static double EstimateOf(Effect effect) => effect.IsRatio ? Math.Log(effect.Estimate) : effect.Estimate;

    /// <summary>The standard error on the scale of the interval.</summary>
    public static double ErrorOf(Effect effect) => effect.StandardError / (effect.IsRatio ? effect.Estimate : 1);

    /// <summary>The pooled effect. One that has no test in the fits, such as an arm's mean, has none here.</summary>
    public Effect ToEffect(double confidenceLevel, Alternative alternative)
    {
        Effect first = _effects[0];
        var usual = new WaldInterval(_estimate, Math.Sqrt(_variance), _freedom)
        {
            Scale = first.Basis.Interval?.Scale ?? LimitScale.Plain,
        };
        Interval interval = FewEventsInterval.Joining(usual, PooledCounts.Of(_effects));
        Effect pooled = _effects.All(effect => double.IsNaN(effect.PValue))
            ? interval.ToLevel(first.Name, confidenceLevel)
            : interval.ToComparison(first.Name, confidenceLevel, alternative);
        return (first.IsRatio ? pooled.Exponentiate(first.Name) : pooled) with { Key = first.Key };
    }
}
