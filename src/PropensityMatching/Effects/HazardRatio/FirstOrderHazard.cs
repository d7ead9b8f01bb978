namespace PropensityMatching;

/// <summary>
/// A log hazard ratio whose replicates are its first-order changes. With few events, a replicate that lacks an arm's
/// events would have no Cox coefficient, and leaving it out would understate the variance.
/// </summary>
internal sealed class FirstOrderHazard(FittedSample fit, HazardMeasure full, double[]? terms = null)
    : EffectMeasure(fit, 1)
{
    private double[]? _terms = terms;

    public override void Evaluate()
    {
        if (_terms is null)
        {
            full.Evaluate();
            _terms = full.Linearize(0).Terms;
        }

        // The terms sum to zero under the full sample's weights.
        Values[0] = full.Values[0] + (Sample == Sample.Full ? 0 : Vectors.Dot(_terms, Sample.Weights));
    }

    public override EffectMeasure For(FittedSample replica) => new FirstOrderHazard(replica, full, _terms);

    public override Influence Linearize(int value) => full.Linearize(value);

    public override void Review(List<StudyWarning> warnings) => full.Review(warnings);
}
