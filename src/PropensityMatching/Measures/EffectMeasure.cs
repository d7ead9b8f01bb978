namespace PropensityMatching;

/// <summary>
/// An effect as a function of one sample's weights. Its values are the log hazard ratio, or each arm's summary with
/// the control arm first. It owns its buffers, so each thread has a measure of its own.
/// </summary>
internal abstract class EffectMeasure(FittedSample fit, int width)
{
    public FittedSample Fit { get; } = fit;

    public SampleWeights Sample => Fit.Sample;

    /// <summary>The values at the last <see cref="Evaluate"/>.</summary>
    public double[] Values { get; } = new double[width];

    /// <summary>
    /// The models that <see cref="Evaluate"/> fits for itself, in order. They run after the sample's.
    /// </summary>
    public virtual IFittedStep[] Steps => [];

    protected Cohort Cohort => Fit.Cohort;

    /// <summary>Computes <see cref="Values"/> from the sample's present scores and weights.</summary>
    /// <exception cref="EstimationException">The effect has no finite estimate.</exception>
    public abstract void Evaluate();

    /// <summary>The same measure on a replica of the sample, starting from this one's fit.</summary>
    public abstract EffectMeasure For(FittedSample replica);

    /// <summary>The influence on one value, at the last <see cref="Evaluate"/>.</summary>
    public abstract Influence Linearize(int value);

    /// <summary>
    /// The derivatives of one value in the sample's outputs, with this measure's own steps already walked.
    /// </summary>
    public Derivatives Differentiate(int value, LeftOutUnits? leftOut = null)
    {
        var derivatives = new Derivatives(Cohort.Count, leftOut);
        Influence influence = Linearize(value);
        derivatives.Add(Sample.Weights, influence.Terms);
        if (influence.TargetTerms is double[] targetTerms)
        {
            derivatives.Add(Sample.TargetWeights, targetTerms);
        }

        foreach (Dependence other in influence.Others)
        {
            derivatives.Add(other.Output, other.Derivatives);
        }

        derivatives.WalkBack(Steps);
        return derivatives;
    }

    /// <summary>This measure as an engine must see it: of the weigher's weights, with later steps as its own.</summary>
    public EffectMeasure WithReweightings() =>
        Fit.LastReweighting is ReweightingStep last ? new ReweightedMeasure(last, this).WithReweightings() : this;

    /// <summary>This measure, once evaluated, with the bias of matching taken off by regression.</summary>
    public virtual EffectMeasure BiasCorrected() => new LinearizedMeasure(Fit, this);

    /// <summary>
    /// What the paired variances need of one arm's value; see <see cref="EffectTraits.HasPairedCurves"/>.
    /// </summary>
    public virtual PairedCurve PairedCurveOf(int arm) => throw new NotSupportedException();

    /// <summary>Reports what the fit to the full sample found.</summary>
    public virtual void Review(List<StudyWarning> warnings)
    {
    }
}

/// <summary>One arm's influence terms in Murray's form, and the number of events behind them.</summary>
internal sealed record PairedCurve(double[] MurrayTerms, int EventCount);
