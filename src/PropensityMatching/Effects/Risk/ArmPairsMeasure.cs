namespace PropensityMatching;

/// <summary>Several measures of both arms as one, so that they share a variance's replicates.</summary>
internal sealed class ArmPairsMeasure(FittedSample fit, EffectMeasure[] parts) : EffectMeasure(fit, 2 * parts.Length)
{
    public override IFittedStep[] Steps => [.. parts.SelectMany(part => part.Steps)];

    public override void Evaluate()
    {
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part].Evaluate();
            parts[part].Values.CopyTo(Values, 2 * part);
        }
    }

    public override EffectMeasure For(FittedSample replica) =>
        new ArmPairsMeasure(replica, Array.ConvertAll(parts, part => part.For(replica)));

    public override Influence Linearize(int value) => parts[value / 2].Linearize(value % 2);

    public override void Review(List<StudyWarning> warnings) => Array.ForEach(parts, part => part.Review(warnings));
}
