namespace PropensityMatching;

/// <summary>A measure with its variance, from which come the effects, their intervals and their p-values.</summary>
internal sealed class Inference(Analysis analysis, VarianceJob job, Uncertainty uncertainty, EffectReview review)
{
    private readonly Dictionary<Contrast, Spread> _spreads = [];

    public Analysis Analysis => analysis;

    public VarianceJob Job => job;

    public EffectReview Review => review;

    public Spread SpreadOf(Contrast contrast)
    {
        if (!_spreads.TryGetValue(contrast, out Spread? spread))
        {
            spread = uncertainty(contrast);
            _spreads.Add(contrast, spread);
        }

        return spread;
    }

    /// <summary>One arm's value, with a two-sided interval and no test.</summary>
    public Effect Level(string name, int value) =>
        Summarize(name, new Contrast(value), Alternative.TwoSided) with
        {
            PValue = double.NaN,
        };

    /// <summary>A comparison of the arms, tested against zero.</summary>
    public Effect Comparison(string name, Contrast contrast)
    {
        Effect effect = Summarize(name, contrast, analysis.Settings.Alternative);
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

    // R's default: linear between the order statistics.
    private static double Quantile(double[] sorted, double probability)
    {
        double place = probability * (sorted.Length - 1);
        int below = Math.Min((int)place, sorted.Length - 2);
        return sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }

    private Effect Summarize(string name, Contrast contrast, Alternative alternative)
    {
        Spread spread = SpreadOf(contrast);
        double estimate = contrast.At(job.Measure.Values);
        double error = Math.Sqrt(spread.Variance);
        double tail = (1 - analysis.Settings.ConfidenceLevel) / (alternative == Alternative.TwoSided ? 2 : 1);
        review.OfReplicates(tail);
        Tails tails = analysis.Variance.UsesPercentiles
            ? PercentileTails(spread.Replicates!, tail)
            : WaldTails(estimate, error, spread.DegreesOfFreedom, tail);
        return new Effect
        {
            Name = name,
            Estimate = estimate,
            StandardError = error,
            DegreesOfFreedom = spread.DegreesOfFreedom,
            Lower = alternative == Alternative.Less ? double.NegativeInfinity : tails.Lower,
            Upper = alternative == Alternative.Greater ? double.PositiveInfinity : tails.Upper,
            PValue = alternative switch
            {
                Alternative.Less => tails.PLess,
                Alternative.Greater => tails.PGreater,
                _ => Math.Min(1, 2 * Math.Min(tails.PLess, tails.PGreater)),
            },
        };
    }

    private static Tails WaldTails(double estimate, double error, double freedom, double tail)
    {
        double reach = error * Distributions.Quantile(1 - tail, freedom);
        double statistic = error > 0 ? estimate / error : double.NaN;
        return new Tails(
            estimate - reach,
            estimate + reach,
            Distributions.LowerTail(statistic, freedom),
            Distributions.LowerTail(-statistic, freedom));
    }

    private static Tails PercentileTails(double[] replicates, double tail)
    {
        double[] sorted = [.. replicates];
        Array.Sort(sorted);
        // The estimate counts as one more replicate, so that no p-value is zero.
        double Share(Predicate<double> counts) => (1.0 + Array.FindAll(sorted, counts).Length) / (1 + sorted.Length);
        return new Tails(
            Quantile(sorted, tail),
            Quantile(sorted, 1 - tail),
            Share(value => value >= 0),
            Share(value => value <= 0));
    }

    private readonly record struct Tails(double Lower, double Upper, double PLess, double PGreater);
}
