namespace PropensityMatching;

/// <summary>
/// The large-sample variance after matching (Abadie and Imbens 2016; Wang et al., Theorem 2), as a sum of squares.
/// With μ the regression of the influence H on the matching variables in each arm, a row's term is
/// ψ = μ₀ + μ₁ + (1 + K)(H − μ_W), less what the propensity model's score contributions explain of it.
/// </summary>
internal sealed class MatchingVariance
{
    private readonly EffectMeasure _measure;
    private readonly SampleWeights _sample;
    private readonly ScoreFit? _propensity;
    private readonly double[] _imputedWeights;
    private readonly ArmRegression?[] _regressions;

    private MatchingVariance(EffectMeasure measure)
    {
        FittedSample fit = measure.Fit;
        _measure = measure;
        _sample = fit.Sample;
        _propensity = fit.Settings.Traits.UsesPropensityAlone ? fit.Scores.Propensity[0] : null;
        _imputedWeights = fit.Weigher.ImputedWeights();
        _regressions = _propensity is null
            ? ArmRegression.OnMatchingVariables(fit)
            : ArmRegression.OfImputedArms(_sample, arm => ArmPolynomial.InScore(fit, _propensity.Means, arm));
    }

    // For the ATE in independent rows, estimating the score only lowers the variance: the terms become residuals.
    private bool IsProjection => _sample.Settings is { Estimand: Estimand.Ate, Survey: null };

    private int CoefficientCount =>
        _regressions.Sum(regression => regression?.TermCount ?? 0) + (_propensity?.Equations?.CoefficientCount ?? 0);

    public static Uncertainty Estimate(VarianceJob job, bool smallSample)
    {
        var variance = new MatchingVariance(job.Measure);
        if (job.Cohort.Survey is not null)
        {
            return Sandwich.ByDesign(job.Measure, variance.TermsOf);
        }

        RowGroups? units = job.ExactUnits;
        var terms = new ErrorTerms(job.Measure, value => units?.Totals(variance.TermsOf(value)) ?? variance.TermsOf(value));
        return contrast => smallSample
            ? Sandwich.InSmallSample(terms.Of(contrast), job.Cohort.Count, variance.CoefficientCount) with
            {
                Deviations = () => terms.Of(contrast),
            }
            : Spread.Of(() => terms.Of(contrast));
    }

    private double[] TermsOf(int value)
    {
        Derivatives derivatives = _measure.Differentiate(value);
        double[] residuals = derivatives.In(_sample.Weights)!;
        double[] means = SplitOffMeans(residuals);
        Vectors.Multiply(residuals, _sample.Weights, residuals);
        derivatives.AddRowTerms(CentredTerms(means, residuals));
        if (_propensity is not null)
        {
            AllowForScore(derivatives, _propensity, residuals);
        }

        return derivatives.RowTerms;
    }

    // Turns the influence H into H − μ_W in place, and returns μ₀ + μ₁.
    private double[] SplitOffMeans(double[] influence)
    {
        double[] means = Arrays.Zeroed<double>(influence.Length);
        double[]?[] fitted = Array.ConvertAll(_regressions, regression => regression?.Fit(influence));
        for (int arm = 0; arm < 2; arm++)
        {
            if (fitted[arm] is double[] mean)
            {
                Vectors.AddMultiple(means, 1, mean, means);
                Vectors.Multiply(mean, _sample.Cohort.Arms[arm], mean);
                Vectors.AddMultiple(influence, -1, mean, influence);
            }
        }

        return means;
    }

    // t(μ₀ + μ₁ − centre) + v(H − μ_W), with the centre that makes the sum zero. It is written over the means.
    private double[] CentredTerms(double[] means, double[] weightedResiduals)
    {
        double total = Vectors.Dot(means, _imputedWeights) + Vectors.Sum(weightedResiduals);
        Vectors.Rescale(means, total / Vectors.Sum(_imputedWeights), 1, means);
        Vectors.Multiply(means, _imputedWeights, means);
        Vectors.AddMultiple(means, 1, weightedResiduals, means);
        return means;
    }

    private void AllowForScore(Derivatives derivatives, ScoreFit propensity, double[] weightedResiduals)
    {
        if (IsProjection)
        {
            propensity.Equations?.RemoveExplained(derivatives.RowTerms);
            return;
        }

        // Matching weights follow the inverse probability weights, and so move with the score as those do.
        var tilt = new Tilt(_sample.Settings.Estimand);
        tilt.ToLogitDerivatives(weightedResiduals, propensity.Means, _sample.Cohort.Arms[Cohort.Treated]);
        derivatives.Add(propensity.Scores, weightedResiduals);
        propensity.Differentiate(derivatives);
    }
}
