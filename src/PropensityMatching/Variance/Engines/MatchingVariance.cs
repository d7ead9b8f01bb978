namespace PropensityMatching;

/// <summary>
/// The large-sample variance after matching (Abadie and Imbens 2016; Wang et al., Theorem 2), as a sum of squares.
/// With μ the regression of the influence H on the matching variables in each arm, a row's term is
/// ψ = μ₀ + μ₁ + (1 + K)(H − μ_W), and then what the row contributes through the fitted steps.
/// </summary>
internal sealed class MatchingVariance
{
    private readonly EffectMeasure _measure;
    private readonly FittedSample _fit;
    private readonly SampleWeights _sample;
    private readonly SmallSample? _smallSample;
    private readonly ScoreFit? _propensity;
    private readonly double[] _imputedWeights;
    private readonly ArmRegression?[] _regressions;
    private readonly TiedCells? _cells;

    // Whether μ is the regression of bias correction, whose own error then counts. The terms are then the derivative
    // of Yang and Zhang's two-stage replication.
    private readonly bool _isCorrection;

    private MatchingVariance(VarianceJob job, bool smallSample)
    {
        _measure = job.Measure;
        _fit = job.Fit;
        _sample = _fit.Sample;
        _smallSample = smallSample ? new SmallSample(_sample) : null;
        _propensity = _fit.Settings.Traits.UsesPropensityAlone ? _fit.Scores.Propensity[0] : null;
        _imputedWeights = _fit.Weigher.ImputedWeights();
        _isCorrection = _fit.Settings.Traits.Prognostic != ModelNeed.None || (smallSample && job.IsBiasCorrected);
        if (_propensity is null || _isCorrection)
        {
            _regressions = ArmRegression.OnMatchingVariables(_fit);
            return;
        }

        _regressions = ArmRegression.OfImputedArms(
            _sample, arm => ArmPolynomial.InScore(_fit, _propensity.For(arm).Means, arm));
        _cells = smallSample && _fit.Weigher.Matches is MatchedRows matches
            ? TiedCells.Of(_sample, matches, _propensity.Means)
            : null;
    }

    // For the ATE of unweighted rows, estimating the score only lowers the variance: the terms become residuals.
    private bool IsProjection =>
        _sample.Settings is { Estimand: Estimand.Ate, Arms: null }
        && (_sample.Settings.Survey is null || _fit.Settings is { Survey.Weight: null, Traits.HandsOverWeights: true });

    public static Uncertainty Estimate(VarianceJob job, bool smallSample)
    {
        var variance = new MatchingVariance(job, smallSample);
        if (variance._smallSample is not SmallSample correction)
        {
            return job.Cohort.Survey is null
                ? Sandwich.Summed(job.Measure, value => variance.ByExactUnit(variance.TermsOf(value)))
                : Sandwich.ByDesign(job.Measure, variance.TermsOf);
        }

        double[]? inflations = job.Cohort.Survey is null ? null : correction.Inflations();
        var deviations = new ErrorTerms(job.Measure, value =>
        {
            double[] terms = variance.TermsOf(value);
            if (inflations is null)
            {
                return variance.ByExactUnit(terms);
            }

            Vectors.Multiply(terms, inflations, terms);
            return correction.Deviations(terms);
        });
        return contrast => correction.SpreadOf(() => deviations.Of(contrast));
    }

    private double[] ByExactUnit(double[] terms) => _fit.Weigher.Matches?.Exact?.Units.Totals(terms) ?? terms;

    private double[] TermsOf(int value)
    {
        Derivatives derivatives = _measure.Differentiate(value, _smallSample?.Units);
        double[] residuals = derivatives.In(_sample.Weights)!;
        double[] means = SplitOffMeans(residuals, derivatives);
        Vectors.Multiply(residuals, _sample.Weights, residuals);
        derivatives.AddRowTerms(CentredTerms(means, residuals));
        if (derivatives.In(_sample.TargetWeights) is double[] byTarget)
        {
            Vectors.AddProducts(derivatives.RowTerms, 1, byTarget, _sample.TargetWeights);
        }
        if (_propensity is not null)
        {
            AllowForPropensity(derivatives, _propensity, residuals);
        }
        else if (_isCorrection)
        {
            derivatives.WalkBack(_fit.Scores.All);
        }

        return derivatives.RowTerms;
    }

    // Turns the influence H into H − μ_W in place, and returns μ₀ + μ₁.
    private double[] SplitOffMeans(double[] influence, Derivatives derivatives)
    {
        double[] means = Arrays.Zeroed<double>(influence.Length);
        for (int arm = 0; arm < 2; arm++)
        {
            // One arm's value has no influence terms in the other arm.
            double[] members = _sample.Cohort.Arms[arm];
            if (_regressions[arm] is not ArmRegression regression || Vectors.SquaresAbout(0, influence, members) == 0)
            {
                continue;
            }

            double[] mean = regression.Fit(influence);
            if (_isCorrection)
            {
                AllowForCorrection(derivatives, regression, arm, influence);
            }

            _cells?.UseCellMeans(arm, influence, mean);
            Vectors.AddMultiple(means, 1, mean, means);
            Vectors.Multiply(mean, members, mean);
            Vectors.AddMultiple(influence, -1, mean, influence);
            _cells?.Inflate(arm, influence);
        }

        return means;
    }

    // The correction is Σ (t − v) μ, so it moves with each prediction by t − v.
    private void AllowForCorrection(Derivatives derivatives, ArmRegression regression, int arm, double[] influence)
    {
        double[] byPrediction = _sample.WeightsOf(arm, Arrays.Uninitialized<double>(influence.Length));
        Vectors.AddMultiple(_sample.TargetWeights, -1, byPrediction, byPrediction);
        regression.AddTerms(derivatives, influence, byPrediction);
        if (_fit.Settings.Traits.Prognostic != ModelNeed.None)
        {
            regression.AddDerivativesInScores(derivatives, _fit, influence, byPrediction);
        }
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

    private void AllowForPropensity(Derivatives derivatives, ScoreFit propensity, double[] weightedResiduals)
    {
        if (IsProjection)
        {
            propensity.Equations?.RemoveExplained(derivatives.RowTerms, allowsForLeverage: _smallSample is not null);
            return;
        }

        // The noise in these derivatives already widens the variance by more than leverage would.
        var plain = new Derivatives(weightedResiduals.Length);
        PassToScores(plain, propensity, weightedResiduals);
        propensity.Differentiate(plain);
        derivatives.AddRowTerms(plain.RowTerms);
    }

    // Matching weights follow the inverse probability weights, and so move with the score as those do.
    private void PassToScores(Derivatives derivatives, ScoreFit propensity, double[] byLogWeight)
    {
        double[][] arms = _sample.Cohort.Arms;
        if (!_sample.Cohort.HasOtherArms)
        {
            new Tilt(_sample.Settings.Estimand).ToLogitDerivatives(byLogWeight, propensity.Means, arms[Cohort.Treated]);
            derivatives.Add(propensity.Scores, byLogWeight);
            return;
        }

        // On its own score, each arm is a treated arm that stands for everyone, or for the others.
        var tilt = new Tilt(_sample.Settings.TargetArm is null ? Estimand.Ate : Estimand.Atc);
        foreach (int arm in Enumerable.Range(0, 2).Where(_sample.Settings.Imputes))
        {
            double[] byLogit = Arrays.Uninitialized<double>(byLogWeight.Length);
            Vectors.Multiply(byLogWeight, arms[arm], byLogit);
            tilt.ToLogitDerivatives(byLogit, propensity.For(arm).Means, arms[arm]);
            derivatives.Add(propensity.For(arm).Scores, byLogit);
        }
    }
}
