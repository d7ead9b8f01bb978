namespace PropensityMatching;

/// <summary>
/// The equations Σ rᵢxᵢ = 0 that a model's coefficients β solve, where the residual rᵢ depends on β through the linear
/// predictor xᵢᵀβ. Logistic regression, least squares and balancing weights all have this form. A row moves β by
/// I⁻¹xᵢrᵢ, with I = Σ cᵢxᵢxᵢᵀ and cᵢ the fall of rᵢ for a unit rise of the linear predictor.
/// </summary>
/// <param name="regressors">The xᵢ.</param>
/// <param name="residuals">The rᵢ, with the row weights in them. They are read, never written.</param>
/// <param name="curvatures">Makes the cᵢ, with the row weights in them.</param>
/// <param name="information">I, factorised.</param>
/// <param name="execution">The threads that a pass over the rows may use.</param>
internal sealed class EstimatingEquations(
    Regressors regressors, double[] residuals, Func<double[]> curvatures, Cholesky information, Execution execution)
{
    private Cholesky? _outerProducts;
    private double[]? _projectionInflations;
    private Leverage? _leverage;

    public int CoefficientCount => regressors.ColumnCount;

    public double[] Residuals => residuals;

    /// <summary>
    /// Each row's term Dᵀ I⁻¹ xᵢrᵢ in the error of an estimate, where D = Σ dᵢxᵢ is its derivative in β.
    /// </summary>
    /// <param name="byLinearPredictor">The dᵢ.</param>
    public double[] TermsOf(double[] byLinearPredictor) => Along(Solve(information, byLinearPredictor));

    /// <summary>
    /// The terms whose total in a unit is how far the estimate falls when that unit is left out. The unit then neither
    /// informs the coefficients nor feels their change: (D − D_c)ᵀ u / (1 − h), in the terms of <see cref="Leverage"/>.
    /// </summary>
    public double[] TermsOf(double[] byLinearPredictor, LeftOutUnits units)
    {
        Leverage leverage = LeverageOf(units);
        double[] terms = TermsOf(byLinearPredictor);
        Vectors.Multiply(terms, leverage.Inflations, terms);
        double[] shifts = leverage.Shifts;
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] -= byLinearPredictor[row] * shifts[row];
        }

        return terms;
    }

    public Leverage LeverageOf(LeftOutUnits units)
    {
        Leverage? kept = _leverage;
        if (kept?.Units != units)
        {
            kept = Leverage.Of(units, NewPass(), residuals, curvatures(), information);
            _leverage = kept;
        }

        return kept;
    }

    /// <summary>Each row's contribution xᵢrᵢ along a direction in the coefficients.</summary>
    public double[] Along(double[] direction)
    {
        double[] terms = Arrays.Uninitialized<double>(residuals.Length);
        NewPass().Predict(direction, terms);
        Vectors.Multiply(terms, residuals, terms);
        return terms;
    }

    /// <summary>Replaces terms by their residuals from least squares on the contributions xᵢrᵢ.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="allowsForLeverage">
    /// Whether to divide each residual by 1 − h, since that regression overfits.
    /// </param>
    public void RemoveExplained(double[] terms, bool allowsForLeverage)
    {
        double[] products = Arrays.Uninitialized<double>(terms.Length);
        if (_outerProducts is null)
        {
            Vectors.Multiply(residuals, residuals, products);
            _outerProducts = Factor(products);
        }

        Vectors.Multiply(terms, residuals, products);
        Vectors.AddMultiple(terms, -1, Along(Solve(_outerProducts, products)), terms);
        if (allowsForLeverage)
        {
            _projectionInflations ??= ProjectionInflations(_outerProducts);
            Vectors.Multiply(terms, _projectionInflations, terms);
        }
    }

    /// <summary>I, summed from the curvatures: for a likelihood, the Fisher information.</summary>
    public Cholesky ExpectedInformation() => Factor(curvatures());

    /// <summary>cᵀ M⁻¹ c, where c is the sum of the regressors times the loadings.</summary>
    public double InverseForm(double[] loadings, Cholesky matrix)
    {
        double[] total = Total(loadings);
        matrix.Whiten(total);
        return Vectors.Dot(total, total);
    }

    private double[] ProjectionInflations(Cholesky outerProducts)
    {
        double[] inflations = Arrays.Uninitialized<double>(residuals.Length);
        NewPass().QuadraticForms(outerProducts, inflations);

        // When all leverages are p / n, dividing by 1 − h overstates the variance by n / (n − p).
        double kept = Math.Sqrt(Math.Max(0.5, 1 - ((double)CoefficientCount / inflations.Length)));
        for (int row = 0; row < inflations.Length; row++)
        {
            inflations[row] = kept * Leverage.Inflation(residuals[row] * residuals[row] * inflations[row]);
        }

        return inflations;
    }

    // M⁻¹ Σ loading × x.
    private double[] Solve(Cholesky matrix, double[] loadings)
    {
        double[] direction = Total(loadings);
        matrix.Solve(direction);
        return direction;
    }

    // Σ loading × x.
    private double[] Total(double[] loadings)
    {
        RowPass pass = NewPass();
        pass.SumMoments(loadings, null);
        return [.. pass.Gradient];
    }

    // Σ weight × xxᵀ.
    private Cholesky Factor(double[] weights)
    {
        RowPass pass = NewPass();
        pass.SumMoments(weights, weights);
        var factor = new Cholesky(regressors.ColumnCount);
        factor.Factor(pass.Curvature);
        return factor;
    }

    // Fits of several outcomes may share these equations, on several threads.
    private RowPass NewPass() => new(regressors, execution);
}
