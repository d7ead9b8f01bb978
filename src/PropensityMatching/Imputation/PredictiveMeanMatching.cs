using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Predictive mean matching (Little 1988). Observed rows are predicted by least squares, and missing rows by
/// coefficients drawn from their posterior; each missing row then takes one of its nearest observed rows at random.
/// One serves all the numbers of a chain, so that its buffers do not grow with theirs.
/// </summary>
/// <param name="columns">The chain's columns, the intercept first.</param>
/// <param name="labels">The variable that each column codes.</param>
/// <param name="products">Their cross products.</param>
/// <param name="nearest">Among how many rows a donor is drawn.</param>
internal sealed class PredictiveMeanMatching(double[][] columns, string[] labels, ChainProducts products, int nearest)
{
    // The share of the variance below which the residuals are rounding error.
    private const double ExactFit = 1e-12;

    // Predictions of so many rows stay in cache while each column is added.
    private const int BlockRows = 2048;

    private readonly DonorLine _line = new(columns[0].Length, nearest);
    private readonly double[] _predictions = new double[columns[0].Length];
    private readonly Dictionary<int, Cholesky> _factorOfSize = [];
    private double[] _gram = [];

    /// <summary>Fits to the predictors as they stand, and draws an observed row for each missing one.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="model">The intercept's column, the predictors' and last the variable's own.</param>
    /// <param name="donors">Receives the rows.</param>
    /// <param name="random">The chain's stream.</param>
    [MethodImpl(Lanes.Hot)]
    public void Draw(ChainVariable variable, int[] model, int[] donors, ref RandomStream random)
    {
        double[] coefficients = Fit(variable, model, out Cholesky gram);
        Predict(model, coefficients);
        _line.Arrange(variable.ObservedRows, _predictions, ref random);

        int rank = Enumerable.Range(0, gram.Size).Count(column => !gram.IsSkipped(column));
        double chiSquare = PosteriorDraws.ChiSquare(variable.ObservedRows.Length - rank, ref random);
        double residualSpread = Math.Sqrt(ResidualSquares(variable, model, coefficients) / chiSquare);
        double[] drawn = new double[gram.Size];
        PosteriorDraws.Coefficients(coefficients, gram, residualSpread, drawn, ref random);
        if (!products.TryPredictGaps(drawn, _predictions))
        {
            Predict(model, drawn);
        }

        for (int gap = 0; gap < donors.Length; gap++)
        {
            donors[gap] = _line.DrawNear(_predictions[variable.MissingRows[gap]], ref random);
        }
    }

    private double[] Fit(ChainVariable variable, int[] model, out Cholesky factor)
    {
        int size = model.Length - 1;
        _gram = _gram.Length < model.Length * model.Length ? new double[model.Length * model.Length] : _gram;
        double[] magnitudes = new double[model.Length];
        products.Sum(model, variable, _gram.AsSpan(0, model.Length * model.Length), magnitudes);

        // The last row is Xᵀy, and the others close up to make XᵀX.
        double[] coefficients = _gram.AsSpan(size * model.Length, size).ToArray();
        for (int row = 1; row < size; row++)
        {
            Array.Copy(_gram, row * model.Length, _gram, row * size, size);
        }

        factor = _factorOfSize.GetValueOrDefault(size) ?? (_factorOfSize[size] = new Cholesky(size));
        factor.Factor(_gram, magnitudes);
        factor.Solve(coefficients);
        return coefficients;
    }

    [MethodImpl(Lanes.Hot)]
    private void Predict(int[] model, double[] coefficients)
    {
        for (int start = 0; start < _predictions.Length; start += BlockRows)
        {
            Span<double> block = _predictions.AsSpan(start, Math.Min(BlockRows, _predictions.Length - start));
            block.Fill(coefficients[0]);
            for (int place = 1; place < coefficients.Length; place++)
            {
                ReadOnlySpan<double> values = columns[model[place]].AsSpan(start, block.Length);
                Vectors.AddMultiple(block, coefficients[place], values, block);
            }
        }
    }

    // Columns that determine one another would only hand their random starting values back and forth.
    [MethodImpl(Lanes.Hot)]
    private double ResidualSquares(ChainVariable variable, int[] model, double[] coefficients)
    {
        double[] values = variable.Columns[0];
        double squares = 0;
        foreach (int row in variable.ObservedRows)
        {
            squares += (values[row] - _predictions[row]) * (values[row] - _predictions[row]);
        }

        return squares > ExactFit * variable.ObservedRows.Length
            ? squares
            : throw Determined(variable, model, coefficients);
    }

    private EstimationException Determined(ChainVariable variable, int[] model, double[] coefficients)
    {
        IEnumerable<string> causes = Enumerable.Range(1, coefficients.Length - 1)
            .Where(place => Math.Abs(coefficients[place]) > 1e-4)
            .Select(place => labels[model[place]])
            .Distinct();
        return new EstimationException(
            $"Column {variable.Label} is determined by {Phrases.List(causes)}. Compute one of them from the others "
                + "with WithDerived, or leave it out.");
    }
}
