namespace PropensityMatching;

/// <summary>
/// Any effect under attrition. To an engine it is a measure of the adjusted sample with all its rows, which has the
/// attrition model as a step of its own. So matching, pairs and weighting all allow for that model in the same way.
/// </summary>
/// <param name="attrition">The step.</param>
/// <param name="observed">The effect, on the sample after attrition.</param>
internal sealed class AttritionMeasure(AttritionFit attrition, EffectMeasure observed)
    : EffectMeasure(attrition.Before, observed.Values.Length)
{
    public override IFittedStep[] Steps => [attrition, .. observed.Steps];

    public override void Evaluate()
    {
        // The full sample was fitted when it was adjusted, and is only read.
        if (Sample != Sample.Full)
        {
            attrition.Fit();
        }

        observed.Evaluate();
        observed.Values.CopyTo(Values, 0);
    }

    public override EffectMeasure For(FittedSample replica)
    {
        var own = new AttritionFit(replica, attrition);
        return new AttritionMeasure(own, observed.For(own.After));
    }

    public override Influence Linearize(int value)
    {
        Influence influence = observed.Linearize(value);
        Dependence throughModel = attrition.ThroughFactors(influence.Terms);
        Vectors.Multiply(influence.Terms, attrition.Factors, influence.Terms);
        return influence with { Others = [.. influence.Others, throughModel] };
    }

    public override EffectMeasure BiasCorrected() =>
        observed.BiasCorrected() is var corrected && corrected != observed
            ? new AttritionMeasure(attrition, corrected)
            : this;

    public override void Review(List<StudyWarning> warnings) => observed.Review(warnings);
}

internal static class AttritionMeasures
{
    /// <summary>The measure as an engine must see it: unchanged, unless its sample is weighted for attrition.</summary>
    public static EffectMeasure WithAttritionStep(this EffectMeasure measure) =>
        measure.Fit.Attrition is AttritionFit attrition ? new AttritionMeasure(attrition, measure) : measure;
}
