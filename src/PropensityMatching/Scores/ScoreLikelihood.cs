namespace PropensityMatching;

/// <summary>
/// The rows' contributions to the likelihood equations of a fitted propensity model: slope × regressors.
/// </summary>
internal sealed class ScoreLikelihood
{
    private readonly BinaryScoreFit _fit;
    private readonly RowPass _rows;
    private readonly double[] _logitSlopes;

    public ScoreLikelihood(BinaryScoreFit fit, Cohort cohort, Execution execution)
    {
        (_fit, _rows) = (fit, new RowPass(fit.Design.Regressors, execution));
        (_logitSlopes, Slopes) = (Arrays.Zeroed<double>(cohort.Count), Arrays.Zeroed<double>(cohort.Count));
        _rows.Predict(fit.Model.Coefficients, _logitSlopes);
        fit.Model.Family.LogitSlopes(_logitSlopes, _logitSlopes);
        Vectors.AddMultiple(cohort.Arms[Cohort.Treated], -1, fit.Means, Slopes);
        Vectors.Multiply(Slopes, _logitSlopes, Slopes);
        Vectors.Multiply(Slopes, fit.Weights, Slopes);
    }

    /// <summary>The weighted derivative of each row's log-likelihood in its linear predictor.</summary>
    public double[] Slopes { get; }

    /// <summary>The Fisher information.</summary>
    public Cholesky ExpectedInformation()
    {
        double[] weights = new double[Slopes.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] =
                _fit.Weights[row] * _logitSlopes[row] * _logitSlopes[row] * _fit.Means[row] * (1 - _fit.Means[row]);
        }

        return Factor(weights);
    }

    /// <summary>The sum of the outer products of the contributions.</summary>
    public Cholesky OuterProducts()
    {
        double[] weights = new double[Slopes.Length];
        Vectors.Multiply(Slopes, Slopes, weights);
        return Factor(weights);
    }

    /// <summary>Each row's contribution along a direction in the coefficients.</summary>
    public double[] Along(double[] direction)
    {
        double[] terms = new double[Slopes.Length];
        _rows.Predict(direction, terms);
        Vectors.Multiply(terms, Slopes, terms);
        return terms;
    }

    /// <summary>
    /// Adds the part of an estimate's error that comes from estimating the score. The estimate moves by
    /// <paramref name="logitDerivatives"/>, which this overwrites, for a unit change in each row's logit.
    /// </summary>
    public void AddEstimationTerms(double[] terms, double[] logitDerivatives, Cholesky information)
    {
        Vectors.Multiply(logitDerivatives, _logitSlopes, logitDerivatives);
        _rows.SumMoments(logitDerivatives, null);
        double[] direction = [.. _rows.Gradient];
        information.Solve(direction);
        Vectors.AddMultiple(terms, 1, Along(direction), terms);
    }

    /// <summary>cᵀ I⁻¹ c, where c is the sum of the regressors times the loadings.</summary>
    public double InverseForm(double[] loadings, Cholesky information)
    {
        _rows.SumMoments(loadings, null);
        information.Whiten(_rows.Gradient);
        return Vectors.Dot(_rows.Gradient, _rows.Gradient);
    }

    private Cholesky Factor(double[] weights)
    {
        _rows.SumMoments(weights, weights);
        var factor = new Cholesky(_rows.Regressors.ColumnCount);
        factor.Factor(_rows.Curvature);
        return factor;
    }
}
