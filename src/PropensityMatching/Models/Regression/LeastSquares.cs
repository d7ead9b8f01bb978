namespace PropensityMatching;

/// <summary>Weighted least squares. A column that earlier ones explain gets the coefficient zero.</summary>
internal sealed class LeastSquares(Regressors regressors, Execution execution)
{
    public RowPass Rows { get; } = new(regressors, execution);

    /// <summary>The factorised XᵀWX of the last fit.</summary>
    public Cholesky Gram { get; } = new(regressors.ColumnCount);

    public double[] Coefficients { get; } = new double[regressors.ColumnCount];

    /// <summary>Fits on the rows that have weight, and predicts for all rows.</summary>
    public void Fit(double[] response, double[] weights, double[] predictions)
    {
        Rows.Sum(Family.Gaussian, null, response, weights, withCurvature: true);
        Gram.Factor(Rows.Curvature);
        Rows.Gradient.CopyTo(Coefficients);
        Gram.Solve(Coefficients);
        Rows.Predict(Coefficients, predictions);
    }
}
