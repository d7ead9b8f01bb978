using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Draws levels from a logistic or multinomial model, at coefficients drawn from their posterior.</summary>
internal sealed class LevelModel
{
    public const int MostCoefficients = 2000;

    // Without a prior, a predictor that separates the levels would have so wide a posterior that half of the draws
    // imputed the level that is never seen (White, Daniel and Royston 2010).
    private const double WeakPrecision = 1 / (2.5 * 2.5);

    private readonly ChainVariable _variable;
    private readonly MultinomialRegression _model;
    private readonly double[] _drawn;
    private readonly double[] _weights;
    private readonly double[][] _probabilities;

    public LevelModel(ChainVariable variable, ChainRegressors predictors, CancellationToken cancellation)
    {
        int coefficients = variable.Columns.Length * predictors.ColumnCount;
        if (coefficients > MostCoefficients)
        {
            throw new EstimationException(
                $"The model of column {variable.Label} would have {Phrases.Count(coefficients)} coefficients, and the "
                + $"limit is {Phrases.Count(MostCoefficients)}. Merge its levels, or call WithMaxPredictors.");
        }

        _variable = variable;
        _model = new MultinomialRegression(predictors, variable.Columns, new Execution(1, cancellation))
        {
            PriorPrecision = WeakPrecision,
        };
        _weights = variable.ObservedWeights();
        _probabilities = Vectors.Zeros(variable.Columns.Length, _weights.Length);
        _drawn = new double[coefficients];
    }

    /// <summary>Fits to the predictors as they stand, and draws an observed row for each missing one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw(int[] donors, ref RandomStream random)
    {
        if (!_model.TryFit(_weights))
        {
            throw new EstimationException(
                $"The model of column {_variable.Label} did not converge. Impute from fewer columns.");
        }

        PosteriorDraws.Coefficients(_model.Coefficients, _model.Information, scale: 1, _drawn, ref random);
        double[][] probabilities = _probabilities;
        _model.Predict(_drawn, probabilities);
        for (int gap = 0; gap < donors.Length; gap++)
        {
            int row = _variable.MissingRows[gap];
            double remaining = random.NextUniform();
            int level = 0;
            while (level < probabilities.Length && remaining >= probabilities[level][row])
            {
                remaining -= probabilities[level][row];
                level++;
            }

            donors[gap] = _variable.RowOfLevel![level];
        }
    }
}
