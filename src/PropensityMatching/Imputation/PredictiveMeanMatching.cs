using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Predictive mean matching (Little 1988). Observed rows are predicted by least squares, and missing rows by
/// coefficients drawn from their posterior; each missing row then takes one of its nearest observed rows at random.
/// </summary>
internal sealed class PredictiveMeanMatching(ChainVariable variable, ChainRegressors predictors, int nearest)
    : IDonorModel
{
    // The share of the variance below which the residuals are rounding error.
    private const double ExactFit = 1e-12;

    private readonly LeastSquares _model = new(predictors, Execution.Serial);
    private readonly DonorLine _line = new(variable.ObservedRows, nearest);
    private readonly double[] _predictions = new double[predictors.RowCount];
    private readonly double[] _residuals = new double[predictors.RowCount];
    private readonly double[] _drawn = new double[predictors.ColumnCount];

    [MethodImpl(Lanes.Hot)]
    public void Draw(int[] donors, ref RandomStream random)
    {
        _model.Fit(variable.Columns[0], variable.IsObserved, _predictions);
        _line.Arrange(_predictions, ref random);

        int rank = Enumerable.Range(0, _drawn.Length).Count(column => !_model.Gram.IsSkipped(column));
        double chiSquare = PosteriorDraws.ChiSquare(variable.ObservedRows.Length - rank, ref random);
        double residualSpread = Math.Sqrt(ResidualSquares() / chiSquare);
        PosteriorDraws.Coefficients(_model.Coefficients, _model.Gram, residualSpread, _drawn, ref random);

        _model.Rows.Predict(_drawn, _predictions);
        for (int gap = 0; gap < donors.Length; gap++)
        {
            donors[gap] = _line.DrawNear(_predictions[variable.MissingRows[gap]], ref random);
        }
    }

    // Columns that determine one another would only hand their random starting values back and forth.
    private double ResidualSquares()
    {
        Vectors.AddMultiple(variable.Columns[0], -1, _predictions, _residuals);
        double squares = Vectors.SquaresAbout(0, _residuals, variable.IsObserved);
        if (squares > ExactFit * variable.ObservedRows.Length)
        {
            return squares;
        }

        IEnumerable<string> causes =
            predictors.Labels.Where((_, column) => Math.Abs(_model.Coefficients[column + 1]) > 1e-4).Distinct();
        throw new EstimationException(
            $"Column {variable.Label} is determined by {Phrases.List(causes)}. Leave one of them out of the "
            + "imputation, and compute it in each completed data set.");
    }
}
