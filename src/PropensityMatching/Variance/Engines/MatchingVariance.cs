using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The large-sample variance after matching (Abadie and Imbens 2016; Wang et al., Theorem 2), as a sum of squares.
/// With μ the regression of the influence H on the matching variables in each arm, a row's term is
/// ψ = μ₀ + μ₁ + (1 + K)(H − μ_W), less what the propensity model's score contributions explain of it.
/// </summary>
internal sealed class MatchingVariance
{
    private readonly WeightedSample _sample;
    private readonly bool _smallSample;
    private readonly ArmRegression?[] _regressions;
    private readonly (ScoreLikelihood Likelihood, Cholesky Information)? _score;
    private double[]? _inflation;

    private MatchingVariance(WeightedSample sample, bool smallSample)
    {
        (_sample, _smallSample) = (sample, smallSample);
        _regressions = sample.Propensity is not [ScoreFit propensity]
            ? ArmRegression.Sieves(sample)
            : [.. Enumerable.Range(0, 2).Select(arm => sample.Settings.Imputes(arm)
                ? new ArmRegression(sample, arm, Sieve.InScore(sample, propensity.Means, arm))
                : null)];
        if (sample.Propensity is [BinaryScoreFit fit])
        {
            var likelihood = new ScoreLikelihood(fit, sample.Cohort, sample.Execution);
            _score = (likelihood, IsProjection ? likelihood.OuterProducts() : fit.Model.Information);
        }
    }

    // For the ATE, estimating the score can only lower the variance, and the terms are a regression's residuals.
    private bool IsProjection => _sample.Settings.Estimand == Estimand.Ate;

    public static Uncertainty Estimate(EffectMeasure measure, bool smallSample)
    {
        var variance = new MatchingVariance(measure.Sample, smallSample);
        double[][] terms = Array.ConvertAll(measure.Linearize(), influence => variance.TermsOf(influence.Terms));
        return contrast => variance.SpreadOf(contrast.Combine(terms, measure.Values));
    }

    private Spread SpreadOf(double[] terms)
    {
        double variance = Sandwich.SumOfSquares(terms);
        if (!_smallSample || variance == 0)
        {
            return new Spread(variance);
        }

        return new Spread(variance, Experiment.Df(_sample, terms));
    }

    [MethodImpl(Lanes.Hot)]
    private double[] TermsOf(double[] influence)
    {
        double[] means = Arrays.Zeroed<double>(influence.Length), residuals = [.. influence];
        for (int arm = 0; arm < 2; arm++)
        {
            if (_regressions[arm]?.Fit(influence) is double[] fitted)
            {
                Vectors.AddMultiple(means, 1, fitted, means);
                Vectors.Multiply(fitted, _sample.Cohort.Arms[arm], fitted);
                Vectors.AddMultiple(residuals, -1, fitted, residuals);
            }
        }

        Vectors.Multiply(residuals, _sample.Weights, residuals);
        double[] targets = _sample.TargetWeights, terms = means;
        double centre = (Vectors.Dot(means, targets) + Vectors.Sum(residuals)) / Vectors.Sum(targets);
        if (_smallSample)
        {
            Vectors.Multiply(residuals, _inflation ??= Experiment.Inflation(_sample, _regressions, _score), residuals);
        }

        Vectors.Rescale(means, centre, 1, terms);
        Vectors.Multiply(terms, targets, terms);
        Vectors.AddMultiple(terms, 1, residuals, terms);
        if (_score is var (likelihood, information))
        {
            // Matching weights follow the inverse probability weights, and so move with the score as those do.
            var tilt = new Tilt(_sample.Settings.Estimand);
            (double[] scores, double[] treated) = (_sample.Propensity[0].Means, _sample.Cohort.Arms[Cohort.Treated]);
            double[] moving = IsProjection ? terms : residuals;
            for (int row = 0; row < terms.Length; row++)
            {
                residuals[row] = moving[row] * tilt.LogWeightSlope(scores[row], treated[row]);
            }

            likelihood.AddEstimationTerms(terms, residuals, information);
        }

        return terms;
    }
}

internal static class Experiment
{
    public static double Df(WeightedSample sample, double[] terms) => Math.Pow(terms.Sum(t => t * t), 2) / terms.Sum(t => t * t * t * t);

    public static double[] Inflation(WeightedSample sample, ArmRegression?[] regressions, (ScoreLikelihood Likelihood, Cholesky Information)? score) => Vectors.Filled(sample.Cohort.Count, 1);
}
