namespace PropensityMatching;

/// <summary>A measure with its variance, from which come the effects, their intervals and their p-values.</summary>
internal sealed partial class Inference(
    Analysis analysis, VarianceJob job, Uncertainty uncertainty, EffectReview review)
{
    private readonly Dictionary<Contrast, Spread> _spreads = [];
    private Func<Contrast, CountedContrast?>? _countsOf;

    public Analysis Analysis => analysis;

    public VarianceJob Job => job;

    public EffectReview Review => review;

    /// <summary>Whether a variance method leaves the limits to the counts where events are few.</summary>
    public static bool CountsEvents(VarianceMethod method) =>
        method is { GivesIntervals: true, UsesPercentiles: false };

    /// <summary>Declares the values to be risks or rates, whose intervals must allow for few events.</summary>
    /// <param name="tallies">The events behind each value.</param>
    /// <param name="countsOf">What they make of a contrast, if the values are not those risks or rates.</param>
    /// <exception cref="EstimationException">There are no events to give an interval.</exception>
    public Inference WithEvents(EventTally[] tallies, Func<Contrast, CountedContrast?>? countsOf = null)
    {
        bool counts = CountsEvents(analysis.Variance);
        analysis.Support?.OfEvents(tallies, counts);
        if (counts && Array.Exists(tallies, tally => tally.HasFew))
        {
            _countsOf = countsOf ?? (contrast => CountedContrast.Of(this, contrast, tallies));
        }

        return this;
    }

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

    /// <summary>A ratio of the arms, or null where it has no logarithm and no counts to give it a limit.</summary>
    public Effect? Ratio(string name, Contrast contrast)
    {
        double numerator = job.Measure.Values[contrast.Value];
        double denominator = job.Measure.Values[contrast.Baseline!.Value];
        bool hasLogarithm = double.IsFinite(contrast.At(job.Measure.Values))
            && Math.Min(numerator, denominator) > EffectReview.RoundingError * Math.Max(numerator, denominator);
        return hasLogarithm || _countsOf?.Invoke(contrast) is not null
            ? Comparison(name, contrast).Exponentiate(name)
            : null;
    }

    /// <summary>Those of a comparison's interval.</summary>
    public double DegreesOfFreedomOf(Contrast contrast) => Joined(contrast, LimitScale.Plain).DegreesOfFreedom;

    public IReadOnlyList<double> ReplicatesOf(Contrast contrast) => (SpreadOf(contrast).Replicates ?? []).AsReadOnly();

    private Interval IntervalOf(Contrast contrast, Alternative alternative, LimitScale scale)
    {
        review.OfReplicates(Interval.TailOf(analysis.Settings.ConfidenceLevel, alternative));
        return analysis.Variance.UsesPercentiles
            ? new PercentileInterval(contrast.At(job.Measure.Values), SpreadOf(contrast))
            : Joined(contrast, scale);
    }

    private Interval Joined(Contrast contrast, LimitScale scale)
    {
        Spread spread = SpreadOf(contrast);
        double estimate = contrast.At(job.Measure.Values);
        var usual = new WaldInterval(estimate, Math.Sqrt(spread.Variance), spread.DegreesOfFreedom) { Scale = scale };
        return FewEventsInterval.Joining(usual, _countsOf?.Invoke(contrast));
    }
}
