using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Inverse probability weights for three or more arms. The tilt h is 1 for the ATE, the target arm's chance for the
/// ATT, 1 / Σ(1 / e) for the ATO, and the least chance for the ATM. Trimming reads the least chance.
/// </summary>
internal sealed class MultinomialWeigher(SampleWeights sample, ScoreFit propensity, WeightingOptions options)
    : InverseProbabilityWeigher(sample, propensity, options)
{
    private readonly double[][] _chances = propensity.Chances!;
    private readonly double _trimming = options.Trimming;
    private readonly Estimand _estimand = sample.Settings.Estimand;
    private readonly int _target = sample.Settings.TargetArm ?? -1;

    public override RowStatus StatusOf(int row) =>
        Array.Exists(_chances, chances => chances[row] < _trimming) ? RowStatus.Trimmed : RowStatus.Used;

    [MethodImpl(Hot)]
    protected override void WriteWeights(double[] scales)
    {
        double[][] arms = Cohort.Arms;
        for (int i = 0; i < Cohort.Count; i += Width)
        {
            Vector<double> inverse = default;
            for (int arm = 0; arm < arms.Length; arm++)
            {
                inverse += Of(scales[arm]) * Load(arms[arm], i) / Load(_chances[arm], i);
            }

            Vector<long> isKept = Vector.GreaterThanOrEqual(LeastAt(i), Of(_trimming));
            Vector<double> weight = Vector.ConditionalSelect(isKept, Load(Sample.RowWeights, i), Vector<double>.Zero);
            Vector<double> tilt = TiltAt(i);
            Store(weight * tilt * inverse, Sample.Weights, i);
            Store(weight * (_target < 0 ? tilt : Load(arms[_target], i)), Sample.TargetWeights, i);
        }
    }

    [MethodImpl(Hot)]
    protected override void PassToScores(Derivatives derivatives, double[]? byLogWeight, double[]? byLogTarget)
    {
        for (int arm = 0; arm < _chances.Length; arm++)
        {
            double[] byChance = Arrays.Uninitialized<double>(Cohort.Count);
            double[] members = Cohort.Arms[arm];
            for (int i = 0; i < byChance.Length; i += Width)
            {
                Vector<double> ofWeight = byLogWeight is null ? default : Load(byLogWeight, i);
                Vector<double> ofTilt = byLogTarget is null ? ofWeight : ofWeight + Load(byLogTarget, i);
                Vector<double> byLogChance = (ofTilt * LogSlopeAt(i, arm)) - (ofWeight * Load(members, i));
                Store(byLogChance / Load(_chances[arm], i), byChance, i);
            }

            derivatives.Add(_chances[arm], byChance);
        }
    }

    [MethodImpl(Inline)]
    private Vector<double> LeastAt(int start)
    {
        Vector<double> least = Of(1);
        foreach (double[] chances in _chances)
        {
            least = Min(least, Load(chances, start));
        }

        return least;
    }

    [MethodImpl(Inline)]
    private Vector<double> TiltAt(int start)
    {
        if (_estimand != Estimand.Ato)
        {
            return _estimand == Estimand.Atm ? LeastAt(start) : _target < 0 ? Of(1) : Load(_chances[_target], start);
        }

        Vector<double> total = default;
        foreach (double[] chances in _chances)
        {
            total += Of(1) / Load(chances, start);
        }

        return Of(1) / total;
    }

    // d log h / d log e for one arm's chance. Arms that tie for the least chance share its slope.
    [MethodImpl(Inline)]
    private Vector<double> LogSlopeAt(int start, int arm)
    {
        if (_estimand != Estimand.Atm)
        {
            return _estimand == Estimand.Ato ? TiltAt(start) / Load(_chances[arm], start) : Of(arm == _target ? 1 : 0);
        }

        Vector<double> bound = LeastAt(start) * Of(1 + 1e-9);
        Vector<double> IsLeast(double[] chances) =>
            Vector.ConditionalSelect(Vector.LessThanOrEqual(Load(chances, start), bound), Of(1), Of(0));

        Vector<double> ties = default;
        foreach (double[] chances in _chances)
        {
            ties += IsLeast(chances);
        }

        return IsLeast(_chances[arm]) / ties;
    }
}
