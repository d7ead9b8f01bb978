namespace PropensityMatching;

/// <summary>
/// Any effect as its estimate plus the bias-corrected total of its influence terms. This is how bias correction and
/// two-stage replication, which were made for means, serve the survival effects.
/// </summary>
internal sealed class LinearizedMeasure : EffectMeasure
{
    // The terms of further values are made anew each time, so that memory does not grow with the number of times.
    private const int MostKeptTerms = 1 << 23;

    private readonly EffectMeasure _plain;
    private readonly double[][] _keptTerms;
    private readonly CorrectedWeights _weights;

    /// <param name="fit">The full sample, or a replica.</param>
    /// <param name="plain">The measure without correction, evaluated on the full sample.</param>
    /// <param name="keptTerms">The influence terms of its first values, if they are already known.</param>
    public LinearizedMeasure(FittedSample fit, EffectMeasure plain, double[][]? keptTerms = null)
        : base(fit, plain.Values.Length)
    {
        int kept = Math.Min(Values.Length, Math.Max(2, MostKeptTerms / Cohort.Count));
        _plain = plain;
        _keptTerms = keptTerms ?? [.. Enumerable.Range(0, kept).Select(value => Linearize(value).Terms)];
        _weights = new CorrectedWeights(fit);
    }

    public override IFittedStep[] Steps => _plain.Steps;

    public override void Evaluate()
    {
        double[] weights = _weights.Compute();
        double scale = Vectors.Sum(Sample.Full.TargetWeights) / Vectors.Sum(Sample.TargetWeights);
        for (int value = 0; value < Values.Length; value++)
        {
            double[] terms = value < _keptTerms.Length ? _keptTerms[value] : Linearize(value).Terms;
            Values[value] = _plain.Values[value] + (scale * Vectors.Dot(weights, terms));
        }
    }

    public override EffectMeasure For(FittedSample replica) => new LinearizedMeasure(replica, _plain, _keptTerms);

    // The correction is of second order, so the influence is that of the plain estimate, which all replicas share.
    public override Influence Linearize(int value)
    {
        lock (_plain)
        {
            return _plain.Linearize(value);
        }
    }

    public override EffectMeasure BiasCorrected() => this;
}
