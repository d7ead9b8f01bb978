using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Inverse probability weights for any estimand: the row weight times h(e) over the probability of the row's own arm.
/// </summary>
internal sealed class InverseProbabilityWeigher(SampleWeights sample, ScoreFit propensity, WeightingOptions options)
    : Weigher(sample)
{
    private readonly Tilt _tilt = new(sample.Settings.Estimand);
    private readonly bool _followsScore = sample.Settings.Estimand.FollowsScore();
    private readonly TruncatedWeights? _truncated = options.Truncation is Truncation cap ? new(sample, cap) : null;

    protected override bool MayHaveLostRows => options.Trimming > 0;

    [MethodImpl(Innermost)]
    public override void Weigh(int[]? copies)
    {
        double[] rowWeights = Sample.RowWeights;
        double[] weights = Sample.Weights;
        double[] targets = Sample.TargetWeights;
        double[] scores = propensity.Means;
        double[] treated = Cohort.Arms[Cohort.Treated];
        double treatedScale = options.IsStabilized ? Vectors.Dot(rowWeights, treated) / Vectors.Sum(rowWeights) : 1;
        double controlScale = options.IsStabilized ? 1 - treatedScale : 1;
        double trimming = options.Trimming;
        Tilt tilt = _tilt;
        for (int i = 0; i < weights.Length; i += Width)
        {
            Vector<double> score = Load(scores, i);
            Vector<double> arm = Load(treated, i);
            Vector<long> isTreated = Vector.Equals(arm, Of(1));
            Vector<long> isKept =
                Vector.GreaterThanOrEqual(score, Of(trimming)) & Vector.LessThanOrEqual(score, Of(1 - trimming));
            Vector<double> weight = Vector.ConditionalSelect(isKept, Load(rowWeights, i), Vector<double>.Zero);
            Vector<double> inverse = tilt.At(score) / Vector.ConditionalSelect(isTreated, score, Of(1) - score);
            Vector<double> scale = Vector.ConditionalSelect(isTreated, Of(treatedScale), Of(controlScale));
            Store(weight * inverse * scale, weights, i);

            // The treated or the controls are a target as they stand; only the ATO and the ATM need the score.
            Store(weight * tilt.At(_followsScore ? score : arm), targets, i);
        }

        _truncated?.Apply();
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new InverseProbabilityWeigher(replica, scores.Propensity[0], options);

    public override void Differentiate(Derivatives derivatives)
    {
        AddOwnTerms(derivatives);
        if (derivatives.In(Sample.Weights) is double[] byWeight)
        {
            double[] byLogWeight = Arrays.Uninitialized<double>(Cohort.Count);
            Vectors.Multiply(Sample.Weights, byWeight, byLogWeight);
            _truncated?.PassBack(derivatives, byLogWeight);
            if (options.IsStabilized)
            {
                AddTermsOfArmShares(derivatives, byLogWeight);
            }

            _tilt.ToLogitDerivatives(byLogWeight, propensity.Means, Cohort.Arms[Cohort.Treated]);
            derivatives.Add(propensity.Scores, byLogWeight);
        }

        if (_followsScore && derivatives.In(Sample.TargetWeights) is double[] byTarget)
        {
            double[] byLogit = Arrays.Uninitialized<double>(Cohort.Count);
            Vectors.Multiply(Sample.TargetWeights, byTarget, byLogit);
            _tilt.ToLogitDerivativesOfTarget(byLogit, propensity.Means);
            derivatives.Add(propensity.Scores, byLogit);
        }
    }

    public override void Review(List<StudyWarning> warnings)
    {
        base.Review(warnings);
        _truncated?.Review(warnings);
    }

    public override RowStatus StatusOf(int row) => Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.Trimmed;

    // An arm's share p scales its weights, which moves a hazard ratio. A row moves p by w(W − p) / Σw.
    private void AddTermsOfArmShares(Derivatives derivatives, double[] byLogWeight)
    {
        double[] treated = Cohort.Arms[Cohort.Treated];
        double total = Vectors.Sum(Sample.RowWeights);
        double share = Vectors.Dot(Sample.RowWeights, treated) / total;
        double byShare = (Vectors.Dot(byLogWeight, treated) / share)
            - (Vectors.Dot(byLogWeight, Cohort.Arms[Cohort.Control]) / (1 - share));

        double[] terms = Arrays.Uninitialized<double>(Cohort.Count);
        Vectors.Rescale(treated, share, byShare / total, terms);
        Vectors.Multiply(terms, Sample.RowWeights, terms);
        derivatives.AddRowTerms(terms);
    }
}
