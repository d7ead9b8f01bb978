namespace PropensityMatching;

/// <summary>The likelihood equations Σ w(y − p)x = 0 of a fitted logistic model.</summary>
internal static class LogisticEquations
{
    public static EstimatingEquations Of(
        BinaryRegression model, double[] response, double[] fitted, double[] weights, Execution execution)
    {
        double[] residuals = Arrays.Uninitialized<double>(response.Length);
        Vectors.AddMultiple(response, -1, fitted, residuals);
        Vectors.Multiply(residuals, weights, residuals);
        double[] Curvatures() => [.. fitted.Select((chance, row) => weights[row] * chance * (1 - chance))];

        return new EstimatingEquations(model.Rows.Regressors, residuals, Curvatures, model.Information, execution);
    }
}
