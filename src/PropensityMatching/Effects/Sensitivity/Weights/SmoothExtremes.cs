using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The extremes of a mean, or of a reading of a curve. A weighted mean is highest when the rows above it have the odds
/// Γ and the others 1/Γ (Zhao, Small and Bhattacharya 2019). Any other value is locally the weighted mean of its
/// influence, so that step is repeated until it gains nothing. Replicates keep the odds of the full sample, since at an
/// extreme they matter only to second order.
/// </summary>
internal sealed class SmoothExtremes : Extremes
{
    private const int MostRounds = 100;
    private const int MostHalvings = 30;

    // The climb ends with a step that adds under this share to all that it has gained.
    private const double LastGain = 1e-7;

    // Of the largest influence.
    private const double NegligibleGain = 1e-12;

    private readonly EffectMeasure _measure;
    private readonly int[] _valueOfArm;
    private readonly double[] _odds;
    private readonly double[] _scales = new double[2];
    private bool _isSettled;

    /// <param name="open">The weights that the bias changes.</param>
    /// <param name="gamma">Its strength.</param>
    /// <param name="sign">The side.</param>
    /// <param name="measureOn">Makes the effect's measure on a sample.</param>
    /// <param name="valueOfArm">Which of its values are compared.</param>
    /// <param name="odds">The factors on each row's odds, if they have been found.</param>
    public SmoothExtremes(
        OpenWeights open,
        double gamma,
        int sign,
        Func<FittedSample, EffectMeasure> measureOn,
        int[] valueOfArm,
        double[]? odds = null)
        : base(open, gamma, sign)
    {
        _measure = measureOn(Biased);
        _valueOfArm = valueOfArm;
        _odds = odds ?? Vectors.Filled(open.Shares.Length, 1);
        _isSettled = odds is not null || gamma == 1;
    }

    public override Extremes For(OpenWeights replica) =>
        new SmoothExtremes(replica, Gamma, Sign, _measure.For, _valueOfArm, _odds);

    public override void Evaluate()
    {
        EvaluateAtOdds();
        if (!_isSettled)
        {
            Climb();
            _isSettled = true;
        }
    }

    public override Influence Linearize(int arm)
    {
        // With the weights u scaled by c to keep the arm's total, a rise in one of them takes from all the others.
        Influence ofMeasure = _measure.Linearize(_valueOfArm[arm]);
        double[] members = Biased.Cohort.Arms[arm];
        double[] terms = ofMeasure.Terms;
        double mean = MeanOf(terms, arm);
        Vectors.AddMultiple(terms, -mean, members, terms);
        Vectors.Rescale(terms, 0, _scales[arm], terms);

        Influence influence = Open.Linearize(arm, _odds, terms);
        Vectors.AddMultiple(influence.Terms, mean, members, influence.Terms);
        return ofMeasure with { Terms = influence.Terms, Others = [.. ofMeasure.Others, .. influence.Others] };
    }

    // With late entry or censoring weights a whole step can overshoot, and is then halved until it gains.
    private void Climb()
    {
        double[] unbiased = [.. Values];
        double[] earlierOdds = Arrays.Uninitialized<double>(_odds.Length);
        int[] arms = [Cohort.Control, Cohort.Treated];
        for (int round = 0; round < MostRounds; round++)
        {
            double[] earlier = [.. Values];
            double Gain(int arm, double[] since) => DirectionOf(arm) * (Values[arm] - since[arm]);
            _odds.CopyTo(earlierOdds, 0);
            arms = Array.FindAll(arms, Improve);
            if (arms is [])
            {
                return;
            }

            EvaluateAtOdds();
            for (int halving = 0; halving < MostHalvings && arms.Any(arm => Gain(arm, earlier) < 0); halving++)
            {
                Array.ForEach(Array.FindAll(arms, arm => Gain(arm, earlier) < 0), arm => HalveStep(arm, earlierOdds));
                EvaluateAtOdds();
            }

            arms = Array.FindAll(arms, arm => Gain(arm, earlier) > LastGain * Gain(arm, unbiased));
        }
    }

    private void HalveStep(int arm, double[] earlierOdds)
    {
        double[] members = Biased.Cohort.Arms[arm];
        for (int row = 0; row < _odds.Length; row++)
        {
            _odds[row] += members[row] * (earlierOdds[row] - _odds[row]) / 2;
        }
    }

    private double MeanOf(double[] terms, int arm) =>
        Vectors.Dot(terms, Biased.Sample.Weights) / Vectors.Dot(Biased.Cohort.Arms[arm], Biased.Sample.Weights);

    // Each arm keeps its total weight, which an augmented mean needs.
    [MethodImpl(Hot)]
    private void EvaluateAtOdds()
    {
        double[] weights = Biased.Sample.Weights;
        double[][] arms = Biased.Cohort.Arms;
        Open.Weigh(_odds, weights);
        for (int arm = 0; arm < 2; arm++)
        {
            _scales[arm] = Vectors.Dot(Open.Fit.Sample.Weights, arms[arm]) / Vectors.Dot(weights, arms[arm]);
        }

        for (int i = 0; i < weights.Length; i += Width)
        {
            Store(Load(weights, i) * ((Load(arms[0], i) * _scales[0]) + (Load(arms[1], i) * _scales[1])), weights, i);
        }

        _measure.Evaluate();
        Values[Cohort.Control] = _measure.Values[_valueOfArm[Cohort.Control]];
        Values[Cohort.Treated] = _measure.Values[_valueOfArm[Cohort.Treated]];
    }

    // Dinkelbach's method: cutting at the present mean gives a higher one, until the cut is the highest mean.
    [MethodImpl(Hot)]
    private bool Improve(int arm)
    {
        if (!Biased.Settings.Imputes(arm))
        {
            return false;
        }

        double[] terms = _measure.Linearize(_valueOfArm[arm]).Terms;
        Vectors.Rescale(terms, 0, DirectionOf(arm), terms);
        Vectors.Range(terms, out double lowest, out double highest);
        double negligible = NegligibleGain * Math.Max(highest, -lowest);
        double cut = MeanOf(terms, arm);
        double mean = MeanWithCutAt(cut, terms, arm);
        if (!(mean > cut + negligible))
        {
            return false;
        }

        while (mean > cut + negligible)
        {
            cut = mean;
            mean = MeanWithCutAt(cut, terms, arm);
        }

        double[] members = Biased.Cohort.Arms[arm];
        for (int i = 0; i < terms.Length; i += Width)
        {
            Vector<long> isMember = Vector.GreaterThan(Load(members, i), Of(0));
            Vector<long> isAbove = Vector.GreaterThan(Load(terms, i), Of(cut));
            Vector<double> odds = Vector.ConditionalSelect(isAbove, Of(Gamma), Of(1 / Gamma));
            Store(Vector.ConditionalSelect(isMember, odds, Load(_odds, i)), _odds, i);
        }

        return true;
    }

    [MethodImpl(Innermost)]
    private double MeanWithCutAt(double cut, double[] terms, int arm)
    {
        double[] weights = Open.Fit.Sample.Weights;
        double[] shares = Open.Shares;
        double[] members = Biased.Cohort.Arms[arm];
        Vector<double> above = Of(Gamma - 1);
        Vector<double> below = Of((1 / Gamma) - 1);
        Vector<double> sum = default;
        Vector<double> total = default;
        for (int i = 0; i < terms.Length; i += Width)
        {
            Vector<double> term = Load(terms, i);
            Vector<double> rise = Vector.ConditionalSelect(Vector.GreaterThan(term, Of(cut)), above, below);
            Vector<double> weight = Load(weights, i) * Load(members, i) * MultiplyAdd(rise, Load(shares, i), Of(1));
            sum = MultiplyAdd(weight, term, sum);
            total += weight;
        }

        return Vector.Sum(sum) / Vector.Sum(total);
    }
}
