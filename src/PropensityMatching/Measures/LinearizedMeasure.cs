namespace PropensityMatching;

/// <summary>
/// Any effect as its estimate plus the bias-corrected mean of its influence terms. This is how bias correction and
/// two-stage replication, which were made for means, serve the survival effects.
/// </summary>
internal sealed class LinearizedMeasure : EffectMeasure
{
    private readonly EffectMeasure _plain;
    private readonly double[][] _terms;
    private readonly MeanMeasure[] _means;
    private readonly double _targetSize;

    /// <param name="fit">The full sample, or a replica.</param>
    /// <param name="plain">The measure without correction, evaluated on the full sample.</param>
    /// <param name="terms">The influence terms of each of its values, if they are already known.</param>
    public LinearizedMeasure(FittedSample fit, EffectMeasure plain, double[][]? terms = null)
        : base(fit, plain.Values.Length)
    {
        _plain = plain;
        _terms = terms ?? [.. Enumerable.Range(0, Values.Length).Select(value => plain.Linearize(value).Terms)];
        _means = Array.ConvertAll(_terms, outcomes => new MeanMeasure(fit, outcomes, Averaging.BiasCorrected));
        _targetSize = Vectors.Sum(Sample.Full.TargetWeights);
    }

    public override IFittedStep[] Steps => _plain.Steps;

    public override void Evaluate()
    {
        for (int value = 0; value < Values.Length; value++)
        {
            _means[value].Evaluate();
            Values[value] = _plain.Values[value] + (_targetSize * Vectors.Sum(_means[value].Values));
        }
    }

    public override EffectMeasure For(FittedSample replica) => new LinearizedMeasure(replica, _plain, _terms);

    // The correction is of second order, so the influence is that of the plain estimate.
    public override Influence Linearize(int value) => _plain.Linearize(value);

    public override EffectMeasure BiasCorrected() => this;
}
