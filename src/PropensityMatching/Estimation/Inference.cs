namespace PropensityMatching;

/// <summary>A measure with its variance, from which come the effects, their intervals and their p-values.</summary>
internal sealed partial class Inference(
    Analysis analysis, VarianceJob job, Uncertainty uncertainty, EffectReview review)
{
    private readonly Dictionary<Contrast, Spread> _spreads = [];

    public Analysis Analysis => analysis;

    public VarianceJob Job => job;

    public EffectReview Review => review;

    public Spread SpreadOf(Contrast contrast)
    {
        // A result may be asked for covariances on several threads.
        lock (_spreads)
        {
            if (!_spreads.TryGetValue(contrast, out Spread? spread))
            {
                spread = uncertainty(contrast);
                _spreads.Add(contrast, spread);
            }

            return spread;
        }
    }

    /// <summary>One arm's value, with a two-sided interval and no test.</summary>
    public Effect Level(string name, int value, LimitScale scale = LimitScale.Plain) =>
        IntervalOf(new Contrast(value), Alternative.TwoSided, scale)
            .ToLevel(name, analysis.Settings.ConfidenceLevel)
            .Of(new Contrast(value), EffectKeys.OfLevel(value));

    /// <summary>A comparison of the arms, tested against zero.</summary>
    public Effect Comparison(string name, Contrast contrast)
    {
        Alternative alternative = analysis.Settings.Alternative;
        Effect effect = IntervalOf(contrast, alternative, LimitScale.Plain)
            .ToComparison(name, analysis.Settings.ConfidenceLevel, alternative)
            .Of(contrast, EffectKeys.OfComparison(contrast));
        review.OfComparison(effect, contrast);
        return effect;
    }

    /// <summary>A ratio of the arms, or null where it has no logarithm.</summary>
    public Effect? Ratio(string name, ContrastScale scale)
    {
        var contrast = Contrast.OfArms(scale);
        double[] values = job.Measure.Values;
        Vectors.Range(values, out double lowest, out double highest);
        bool hasLogarithm = double.IsFinite(contrast.At(values)) && lowest > EffectReview.RoundingError * highest;
        return hasLogarithm ? Comparison(name, contrast).Exponentiate(name) : null;
    }

    public IReadOnlyList<double> ReplicatesOf(Contrast contrast) => (SpreadOf(contrast).Replicates ?? []).AsReadOnly();

    private Interval IntervalOf(Contrast contrast, Alternative alternative, LimitScale scale)
    {
        Spread spread = SpreadOf(contrast);
        double estimate = contrast.At(job.Measure.Values);
        review.OfReplicates(Interval.TailOf(analysis.Settings.ConfidenceLevel, alternative));
        return analysis.Variance.UsesPercentiles
            ? new PercentileInterval(estimate, spread)
            : new WaldInterval(estimate, Math.Sqrt(spread.Variance), spread.DegreesOfFreedom) { Scale = scale };
    }
}
