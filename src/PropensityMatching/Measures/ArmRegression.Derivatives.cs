namespace PropensityMatching;

// The regression as a fitted step. Each method refers to the last fit, which must have been to the same outcomes.
internal sealed partial class ArmRegression
{
    // A step of this many standard deviations gives the slope of a low polynomial to about as many digits.
    private const double Nudge = 1e-6;

    public EstimatingEquations EquationsOf(double[] outcomes)
    {
        double[] residuals = Arrays.Uninitialized<double>(outcomes.Length);
        Vectors.AddMultiple(outcomes, -1, Predictions, residuals);
        Vectors.Multiply(residuals, _weights, residuals);
        return new EstimatingEquations(regressors, residuals, () => _weights, _model.Gram, sample.Execution);
    }

    /// <summary>Adds what each row contributes through the coefficients.</summary>
    public void AddTerms(Derivatives derivatives, double[] outcomes, double[] byPrediction) =>
        derivatives.AddEstimationTerms(EquationsOf(outcomes), byPrediction);

    /// <summary>The same for the scores among the matching variables, when this is the regression on those.</summary>
    public void AddDerivativesInScores(
        Derivatives derivatives, FittedSample fit, double[] outcomes, double[] byPrediction)
    {
        double[][] variables = fit.Settings.Adjustment.MatchingVariables(fit.Cohort, fit.Scores, arm);
        AddDerivativesIn(
            derivatives,
            variables,
            variable => Array.Exists(fit.Scores.All, score => score.Scores == variable),
            copies => ArmPolynomial.In(fit, copies),
            outcomes,
            byPrediction);
    }

    /// <summary>
    /// Adds how the estimate moves with the variables that the regressors are made from. With λ = xᵀG⁻¹ Σ dx, it moves
    /// with a row's variable by dμ′ through that row's prediction, and by w[λ′(y − μ) − λμ′] through the coefficients.
    /// </summary>
    /// <param name="derivatives">Where to add them.</param>
    /// <param name="variables">The variables.</param>
    /// <param name="isFitted">Whether a variable is the output of a step, and so worth a derivative.</param>
    /// <param name="regressorsOf">Makes this regression's regressors again, from copies of the variables.</param>
    /// <param name="outcomes">The y.</param>
    /// <param name="byPrediction">The d.</param>
    public void AddDerivativesIn(
        Derivatives derivatives,
        double[][] variables,
        Predicate<double[]> isFitted,
        Func<double[][], Regressors> regressorsOf,
        double[] outcomes,
        double[] byPrediction)
    {
        int rows = outcomes.Length;
        double[][] copies = Array.ConvertAll(variables, variable => isFitted(variable) ? [.. variable] : variable);
        var pass = new RowPass(regressorsOf(copies), sample.Execution);
        SteadyFit steady = Steadied(pass, outcomes);
        double[] predictions = steady.Predictions;
        pass.SumMoments(byPrediction, null);
        double[] direction = [.. pass.Gradient];
        steady.Gram.Solve(direction);
        double[] loadings = Arrays.Uninitialized<double>(rows);
        double[] movedLoadings = Arrays.Uninitialized<double>(rows);
        double[] movedPredictions = Arrays.Uninitialized<double>(rows);
        pass.Predict(direction, loadings);
        for (int index = 0; index < variables.Length; index++)
        {
            double[] variable = variables[index];
            double step = Nudge / Standardization.Of(variable).Scale;
            if (!isFitted(variable) || !double.IsFinite(step))
            {
                continue;
            }

            Vectors.Rescale(variable, -step, 1, copies[index]);
            pass.Predict(direction, movedLoadings);
            pass.Predict(steady.Coefficients, movedPredictions);
            variable.CopyTo(copies[index], 0);
            double[] byVariable = Arrays.Uninitialized<double>(rows);
            for (int row = 0; row < rows; row++)
            {
                double slope = (movedPredictions[row] - predictions[row]) / step;
                double loadingSlope = (movedLoadings[row] - loadings[row]) / step;
                double throughCoefficients =
                    (loadingSlope * (outcomes[row] - predictions[row])) - (loadings[row] * slope);
                byVariable[row] = (byPrediction[row] * slope) + (_weights[row] * throughCoefficients);
            }

            derivatives.Add(variable, byVariable);
        }
    }

    // Scores that differ by little, or by a 0/1 covariate, leave their polynomial nearly aliased. Its fit then swings
    // to and fro within the scores' own sampling error, so its slope is huge and says nothing of the variance. A ridge
    // of one row's weight takes out the directions that have less information than that, if there may be any.
    private SteadyFit Steadied(RowPass pass, double[] outcomes)
    {
        double ridge = Vectors.Sum(_weights) / sample.Cohort.ArmCounts[arm];
        double inverseTrace = _model.Gram.Inverse().Sum(row => row[^1]);
        if (ridge * inverseTrace <= 1)
        {
            return new SteadyFit(_model.Gram, _model.Coefficients, Predictions);
        }

        int size = _model.Gram.Size;
        pass.Sum(Family.Gaussian, null, outcomes, _weights, withCurvature: true);
        double[] matrix = [.. pass.Curvature];
        double[] magnitudes = new double[size];
        for (int column = 0; column < size; column++)
        {
            int diagonal = (column * size) + column;
            matrix[diagonal] += column == 0 ? 0 : ridge;
            magnitudes[column] = _model.Gram.IsSkipped(column) ? double.PositiveInfinity : matrix[diagonal];
        }

        var fit = new SteadyFit(new Cholesky(size), [.. pass.Gradient], Arrays.Uninitialized<double>(outcomes.Length));
        fit.Gram.Factor(matrix, magnitudes);
        fit.Gram.Solve(fit.Coefficients);
        pass.Predict(fit.Coefficients, fit.Predictions);
        return fit;
    }

    private sealed record SteadyFit(Cholesky Gram, double[] Coefficients, double[] Predictions);
}
