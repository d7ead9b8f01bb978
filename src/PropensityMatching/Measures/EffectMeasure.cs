namespace PropensityMatching;

/// <summary>
/// An effect as a function of one sample's weights. Its values are the log hazard ratio, or each arm's summary with
/// the control arm first. It owns its buffers, so each thread has a measure of its own.
/// </summary>
internal abstract class EffectMeasure(WeightedSample sample, int width)
{
    public WeightedSample Sample { get; } = sample;

    /// <summary>The values at the last <see cref="Evaluate"/>.</summary>
    public double[] Values { get; } = new double[width];

    protected Cohort Cohort => Sample.Cohort;

    /// <summary>Computes <see cref="Values"/> from the sample's present scores and weights.</summary>
    /// <exception cref="EstimationException">The effect has no finite estimate.</exception>
    public abstract void Evaluate();

    /// <summary>The same measure on a replica of the sample, starting from this one's fit.</summary>
    public abstract EffectMeasure For(WeightedSample replica);

    /// <summary>The influence on each value, at the last <see cref="Evaluate"/>, in new arrays.</summary>
    public abstract Influence[] Linearize();

    /// <summary>This measure, once evaluated, with the bias of matching taken off by regression on the sieve.</summary>
    public virtual EffectMeasure BiasCorrected() => new LinearizedMeasure(Sample, Values, Linearize());

    /// <summary>Reports what the fit to the full sample found.</summary>
    public virtual void Review(List<StudyWarning> warnings)
    {
    }
}
