using System.Diagnostics;

namespace PropensityMatching;

/// <summary>A caller's statistic of the adjusted weights. It has one value, and no known influence.</summary>
internal sealed class StatisticMeasure(FittedSample fit, CallersStatistic statistic, bool isCorrected)
    : EffectMeasure(fit, 1)
{
    private readonly CorrectedWeights? _corrected = isCorrected ? new CorrectedWeights(fit) : null;

    public override void Evaluate() => Values[0] = statistic.At(_corrected?.Compute() ?? Sample.Weights);

    public override EffectMeasure For(FittedSample replica) => new StatisticMeasure(replica, statistic, isCorrected);

    public override Influence Linearize(int value) => throw new UnreachableException();

    public override EffectMeasure BiasCorrected() => isCorrected ? this : new StatisticMeasure(Fit, statistic, true);
}
