namespace PropensityMatching;

/// <summary>The likelihood equations of a fitted logistic or probit model.</summary>
internal sealed class BinaryLikelihood
{
    private readonly BinaryScoreFit _fit;
    private readonly double[] _weights;

    // d logit(p) / dη: null for a logistic model, where it is 1.
    private readonly double[]? _logitSlopes;

    public BinaryLikelihood(BinaryScoreFit fit, double[] response, double[] weights, Execution execution)
    {
        _fit = fit;
        _weights = weights;
        if (fit.Model.Family != BinaryFamily.Logistic)
        {
            _logitSlopes = Arrays.Uninitialized<double>(response.Length);
            new RowPass(fit.Design.Regressors, execution).Predict(fit.Model.Coefficients, _logitSlopes);
            fit.Model.Family.LogitSlopes(_logitSlopes, _logitSlopes);
        }

        // A row's residual is the derivative of its weighted log-likelihood in η.
        double[] residuals = Arrays.Uninitialized<double>(response.Length);
        Vectors.AddMultiple(response, -1, fit.Means, residuals);
        TimesLogitSlopes(residuals);
        Vectors.Multiply(residuals, weights, residuals);
        Equations = new EstimatingEquations(
            fit.Design.Regressors, residuals, Curvatures, fit.Model.Information, execution);
    }

    public EstimatingEquations Equations { get; }

    /// <summary>
    /// Adds the terms of an estimate that moves with each row's logit, with its probability, or both.
    /// </summary>
    public void AddTerms(Derivatives derivatives, double[]? byLogit, double[]? byProbability)
    {
        double[] byLinearPredictor = byLogit ?? Arrays.Zeroed<double>(_weights.Length);
        if (byProbability is not null)
        {
            double[] means = _fit.Means;
            for (int row = 0; row < means.Length; row++)
            {
                byLinearPredictor[row] += byProbability[row] * means[row] * (1 - means[row]);
            }
        }

        TimesLogitSlopes(byLinearPredictor);
        derivatives.AddEstimationTerms(Equations, byLinearPredictor);
    }

    /// <summary>The coefficients in the covariates' own units, with errors from the design if there is one.</summary>
    public Coefficient[] Summarize(Cohort cohort)
    {
        Cholesky information = Equations.ExpectedInformation();

        Coefficient Describe(string name, int column)
        {
            if (_fit.Model.IsAliased(column))
            {
                return new Coefficient(name, double.NaN, double.NaN);
            }

            double[] combination = _fit.Design.Regressors.ToOriginalUnits(column);
            double[] direction = [.. combination];
            information.Solve(direction);
            double variance = cohort.Survey is SurveyLayout survey
                ? survey.VarianceOfTotal(Equations.Along(direction), cohort.Weights)
                : Vectors.Dot(combination, direction);
            return new Coefficient(name, Vectors.Dot(combination, _fit.Model.Coefficients), Math.Sqrt(variance));
        }

        return [.. _fit.Design.Names.Prepend("(Intercept)").Select(Describe)];
    }

    // The expected ones, which for a probit model differ from the observed.
    private double[] Curvatures()
    {
        double[] means = _fit.Means;
        double[] curvatures = Arrays.Uninitialized<double>(means.Length);
        for (int row = 0; row < means.Length; row++)
        {
            double slope = _logitSlopes?[row] ?? 1;
            curvatures[row] = _weights[row] * slope * slope * means[row] * (1 - means[row]);
        }

        return curvatures;
    }

    private void TimesLogitSlopes(double[] values)
    {
        if (_logitSlopes is not null)
        {
            Vectors.Multiply(values, _logitSlopes, values);
        }
    }
}
