using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Inverse probability weights for any estimand: the row weight times h(e) over the probability of the row's own arm.
/// </summary>
internal class InverseProbabilityWeigher(SampleWeights sample, ScoreFit propensity, WeightingOptions options)
    : Weigher(sample)
{
    private readonly Tilt _tilt = new(sample.Settings.Estimand);
    private readonly double[] _ones = Vectors.Filled(sample.Cohort.Arms.Length, 1);
    private readonly bool _followsScore = sample.Settings.Estimand.FollowsScore();
    private readonly TruncatedWeights? _truncated = options.Truncation is Truncation cap ? new(sample, cap) : null;

    protected override bool MayHaveLostRows => options.Trimming > 0;

    public static InverseProbabilityWeigher Create(
        SampleWeights sample, ScoreFit propensity, WeightingOptions options) =>
        propensity.Chances is null
            ? new InverseProbabilityWeigher(sample, propensity, options)
            : new MultinomialWeigher(sample, propensity, options);

    public override void Weigh(int[]? copies)
    {
        WriteWeights(options.IsStabilized ? ArmShares() : _ones);
        _truncated?.Apply();
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        Create(replica, scores.Propensity[0], options);

    public override void Differentiate(Derivatives derivatives)
    {
        AddOwnTerms(derivatives);
        double[]? byLogWeight = InLogOf(Sample.Weights, derivatives);
        if (byLogWeight is not null)
        {
            _truncated?.PassBack(derivatives, byLogWeight);
            if (options.IsStabilized)
            {
                AddTermsOfArmShares(derivatives, byLogWeight);
            }
        }

        PassToScores(derivatives, byLogWeight, _followsScore ? InLogOf(Sample.TargetWeights, derivatives) : null);
    }

    public override void Review(List<StudyWarning> warnings)
    {
        base.Review(warnings);
        _truncated?.Review(warnings);
    }

    public override RowStatus StatusOf(int row) => Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.Trimmed;

    /// <summary>Writes the adjusted and the target weights, with a factor on each arm's.</summary>
    [MethodImpl(Innermost)]
    protected virtual void WriteWeights(double[] scales)
    {
        double[] rowWeights = Sample.RowWeights;
        double[] weights = Sample.Weights;
        double[] targets = Sample.TargetWeights;
        double[] scores = propensity.Means;
        double[] treated = Cohort.Arms[Cohort.Treated];
        double treatedScale = scales[Cohort.Treated];
        double controlScale = scales[Cohort.Control];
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
    }

    /// <summary>Turns derivatives in the logs of the adjusted and target weights into those in the scores.</summary>
    protected virtual void PassToScores(Derivatives derivatives, double[]? byLogWeight, double[]? byLogTarget)
    {
        if (byLogWeight is not null)
        {
            _tilt.ToLogitDerivatives(byLogWeight, propensity.Means, Cohort.Arms[Cohort.Treated]);
            derivatives.Add(propensity.Scores, byLogWeight);
        }

        if (byLogTarget is not null)
        {
            _tilt.ToLogitDerivativesOfTarget(byLogTarget, propensity.Means);
            derivatives.Add(propensity.Scores, byLogTarget);
        }
    }

    private static double[]? InLogOf(double[] weights, Derivatives derivatives)
    {
        if (derivatives.In(weights) is not double[] byWeight)
        {
            return null;
        }

        double[] byLog = Arrays.Uninitialized<double>(weights.Length);
        Vectors.Multiply(weights, byWeight, byLog);
        return byLog;
    }

    private double[] ArmShares()
    {
        double total = Vectors.Sum(Sample.RowWeights);
        return Array.ConvertAll(Cohort.Arms, members => Vectors.Dot(Sample.RowWeights, members) / total);
    }

    // An arm's share p scales its weights, which moves a hazard ratio. A row moves p by w(W − p) / Σw.
    private void AddTermsOfArmShares(Derivatives derivatives, double[] byLogWeight)
    {
        double total = Vectors.Sum(Sample.RowWeights);
        double[] terms = Vectors.Filled(Cohort.Count, -Vectors.Sum(byLogWeight) / total);
        foreach ((double[] members, double share) in Cohort.Arms.Zip(ArmShares()))
        {
            Vectors.AddMultiple(terms, Vectors.Dot(byLogWeight, members) / share / total, members, terms);
        }

        Vectors.Multiply(terms, Sample.RowWeights, terms);
        derivatives.AddRowTerms(terms);
    }
}
