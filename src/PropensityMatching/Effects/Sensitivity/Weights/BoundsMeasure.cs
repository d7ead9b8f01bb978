namespace PropensityMatching;

/// <summary>
/// The bounds as an effect of their own, so that any variance serves them. Value 2k + arm is the arm's at extreme k.
/// </summary>
/// <param name="open">The weights that the bias changes.</param>
/// <param name="extremes">The extremes.</param>
/// <param name="corrections">What the result's bias correction added to each arm, which is carried over.</param>
internal sealed class BoundsMeasure(OpenWeights open, Extremes[] extremes, double[] corrections)
    : EffectMeasure(open.Fit, 2 * extremes.Length)
{
    // Kept, since a closure would allocate in the replicate loop.
    private Action<int, int>? _evaluate;

    public override IFittedStep[] Steps => [open];

    public override void Evaluate()
    {
        open.Update();
        _evaluate ??= (side, _) => extremes[side].Evaluate();
        Sample.Execution.ForRows(Cohort.Count).For(extremes.Length, _evaluate);
        for (int value = 0; value < Values.Length; value++)
        {
            Values[value] = extremes[value / 2].Values[value % 2] + corrections[value % 2];
        }
    }

    public override EffectMeasure For(FittedSample replica)
    {
        var own = new OpenWeights(replica);
        return new BoundsMeasure(own, Array.ConvertAll(extremes, extreme => extreme.For(own)), corrections);
    }

    public override Influence Linearize(int value) => extremes[value / 2].Linearize(value % 2);
}
