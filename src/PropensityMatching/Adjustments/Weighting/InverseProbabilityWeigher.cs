using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Inverse probability weights for any estimand.</summary>
internal sealed class InverseProbabilityWeigher(WeightedSample sample, bool stabilized, double trimming)
    : Weigher(sample)
{
    protected override bool MayHaveLostRows => trimming > 0;

    [MethodImpl(Hot)]
    public override void Weigh(int[]? copies)
    {
        (double[] rowWeights, double[] weights, double[] targets) = (
            Sample.RowWeights,
            Sample.Weights,
            Sample.TargetWeights);
        (double[] scores, double[] treated) = (Sample.Propensity[0].Means, Cohort.Arms[Cohort.Treated]);
        double treatedScale = stabilized ? Vectors.Dot(rowWeights, treated) / Vectors.Sum(rowWeights) : 1;
        double controlScale = stabilized ? 1 - treatedScale : 1;
        var tilt = new Tilt(Sample.Settings.Estimand);
        bool overlap = Sample.Settings.Estimand == Estimand.Ato;
        for (int i = 0; i < weights.Length; i += Width)
        {
            Vector<double> score = Load(scores, i),
                arm = Load(treated, i);
            Vector<long> isTreated = Vector.Equals(arm, Of(1));
            Vector<long> kept =
                Vector.GreaterThanOrEqual(score, Of(trimming)) & Vector.LessThanOrEqual(score, Of(1 - trimming));
            Vector<double> weight = Vector.ConditionalSelect(kept, Load(rowWeights, i), Vector<double>.Zero);
            Vector<double> inverse = tilt.At(score) / Vector.ConditionalSelect(isTreated, score, Of(1) - score);
            Store(
                weight * inverse * Vector.ConditionalSelect(isTreated, Of(treatedScale), Of(controlScale)),
                weights,
                i);
            Store(weight * tilt.At(overlap ? score : arm), targets, i);
        }
    }

    public override RowStatus StatusOf(int row) => Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.Trimmed;
}
