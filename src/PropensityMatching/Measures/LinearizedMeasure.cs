namespace PropensityMatching;

/// <summary>
/// Any effect as its estimate plus the bias-corrected mean of its influence terms. This is how bias correction and
/// two-stage replication, which were made for means, serve the survival effects.
/// </summary>
internal sealed class LinearizedMeasure(WeightedSample sample, double[] estimates, Influence[] influences)
    : EffectMeasure(sample, estimates.Length)
{
    private readonly MeanMeasure[] _means = Array.ConvertAll(influences, influence => new MeanMeasure(
        sample,
        influence.Terms,
        Averaging.Sieve));
    private readonly double _targetSize = Vectors.Sum(sample.Full.TargetWeights);

    public override void Evaluate()
    {
        for (int value = 0; value < Values.Length; value++)
        {
            _means[value].Evaluate();
            Values[value] = estimates[value] + (_targetSize * Vectors.Sum(_means[value].Values));
        }
    }

    public override EffectMeasure For(WeightedSample replica) => new LinearizedMeasure(replica, estimates, influences);

    public override Influence[] Linearize() =>
        Array.ConvertAll(influences, influence => influence with { Terms = [.. influence.Terms] });

    public override EffectMeasure BiasCorrected() => this;
}
