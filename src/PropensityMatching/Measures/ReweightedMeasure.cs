namespace PropensityMatching;

/// <summary>
/// Any effect after a step that multiplies the weights. To an engine it is a measure of the sample before that step,
/// with the step as one of its own. So matching, pairs and weighting all allow for it in the same way.
/// </summary>
internal sealed class ReweightedMeasure(ReweightingStep step, EffectMeasure inner)
    : EffectMeasure(step.Before, inner.Values.Length)
{
    public override IFittedStep[] Steps => [step, .. inner.Steps];

    public override void Evaluate()
    {
        // The full sample was fitted when it was adjusted, and is only read.
        if (Sample != Sample.Full)
        {
            step.Fit();
        }

        inner.Evaluate();
        inner.Values.CopyTo(Values, 0);
    }

    public override EffectMeasure For(FittedSample replica)
    {
        ReweightingStep own = step.For(replica);
        return new ReweightedMeasure(own, inner.For(own.After));
    }

    public override Influence Linearize(int value)
    {
        Influence influence = inner.Linearize(value);
        Dependence throughModel = step.ThroughFactors(influence.Terms);
        Vectors.Multiply(influence.Terms, step.Factors, influence.Terms);
        return influence with { Others = [.. influence.Others, throughModel] };
    }

    public override EffectMeasure BiasCorrected() =>
        inner.BiasCorrected() is var corrected && corrected != inner ? new ReweightedMeasure(step, corrected) : this;

    public override void Review(List<StudyWarning> warnings) => inner.Review(warnings);
}
