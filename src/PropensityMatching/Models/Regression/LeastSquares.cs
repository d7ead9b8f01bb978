namespace PropensityMatching;

/// <summary>Weighted least squares. A column that earlier ones explain gets the coefficient zero.</summary>
/// <param name="regressors">The columns.</param>
/// <param name="execution">The threads that a pass over the rows may use.</param>
/// <param name="subset">If given, the only rows that will have weight, which spares a pass over the others.</param>
internal sealed class LeastSquares(Regressors regressors, Execution execution, RowSubset? subset = null)
{
    private readonly RowPass? _subsetPass = subset is null ? null : new(subset, execution);
    private readonly double[] _subsetResponse = new double[subset?.RowCount ?? 0];
    private readonly double[] _subsetWeights = new double[subset?.RowCount ?? 0];

    public RowPass Rows { get; } = new(regressors, execution);

    /// <summary>The factorised XᵀWX of the last fit.</summary>
    public Cholesky Gram { get; } = new(regressors.ColumnCount);

    public double[] Coefficients { get; } = new double[regressors.ColumnCount];

    /// <summary>Fits on the rows that have weight, and predicts for all rows.</summary>
    public void Fit(double[] response, double[] weights, double[] predictions)
    {
        if (regressors.AsCubic is Cubic cubic)
        {
            Span<double> gram = stackalloc double[Gram.Size * Gram.Size];
            cubic.Sum(response, weights, Coefficients, gram);
            Gram.Factor(gram);
            Gram.Solve(Coefficients);
            cubic.Predict(Coefficients, predictions);
            return;
        }

        if (subset is not null)
        {
            Vectors.Gather(response, subset.Rows, _subsetResponse);
            Vectors.Gather(weights, subset.Rows, _subsetWeights);
            response = _subsetResponse;
            weights = _subsetWeights;
        }

        RowPass pass = _subsetPass ?? Rows;
        pass.Sum(Family.Gaussian, null, response, weights, withCurvature: true);
        Gram.Factor(pass.Curvature);
        pass.Gradient.CopyTo(Coefficients);
        Gram.Solve(Coefficients);
        Rows.Predict(Coefficients, predictions);
    }
}
