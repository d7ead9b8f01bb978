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
    private readonly double[] _imputedWeights;
    private readonly ArmRegression?[] _regressions;
    private readonly (ScoreLikelihood Likelihood, Cholesky Information)? _score;

    private MatchingVariance(WeightedSample sample)
    {
        _sample = sample;
        _imputedWeights = sample is { Weigher: PairWeigher pairs, Cohort.Survey: not null }
            ? pairs.PartnerWeights()
            : sample.TargetWeights;
        _regressions = sample.Propensity is [ScoreFit propensity]
            ? ArmRegression.OfImputedArms(sample, arm => Sieve.InScore(sample, propensity.Means, arm))
            : ArmRegression.Sieves(sample);
        if (sample.Propensity is [BinaryScoreFit fit])
        {
            var likelihood = new ScoreLikelihood(fit, sample.Cohort, sample.Execution);
            _score = (likelihood, IsProjection ? likelihood.OuterProducts() : fit.Model.Information);
        }
    }

    // For the ATE in independent rows, estimating the score only lowers the variance: the terms become residuals.
    private bool IsProjection => _sample.Settings is { Estimand: Estimand.Ate, Survey: null };

    public static Uncertainty Estimate(VarianceJob job, bool smallSample)
    {
        EffectMeasure measure = job.Measure;
        var variance = new MatchingVariance(measure.Sample);
        double[][] terms = Array.ConvertAll(measure.Linearize(), influence => variance.TermsOf(influence.Terms));
        if (measure.Sample.Cohort.Survey is not null)
        {
            return Sandwich.ByDesign(measure, terms);
        }

        terms = job.ExactUnits() is RowGroups units ? Array.ConvertAll(terms, units.Totals) : terms;
        int coefficients =
            variance._regressions.Sum(regression => regression?.TermCount ?? 0)
            + (variance._score?.Information.Size ?? 0);
        return contrast =>
            contrast.Combine(terms, measure.Values) is var combined && smallSample
                ? Sandwich.InSmallSample(combined, job.Cohort.Count, coefficients)
                : new Spread(Sandwich.SumOfSquares(combined));
    }

    [MethodImpl(Lanes.Hot)]
    private double[] TermsOf(double[] influence)
    {
        double[] means = Arrays.Zeroed<double>(influence.Length),
            residuals = [.. influence];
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
        double[] targets = _imputedWeights,
            terms = means;
        double centre = (Vectors.Dot(means, targets) + Vectors.Sum(residuals)) / Vectors.Sum(targets);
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
