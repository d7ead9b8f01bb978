using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>
/// The posterior mode of a multinomial logistic model, P(level k) = exp(xβₖ) / (1 + Σ exp(xβₗ)); with one indicator it
/// is logistic regression. The coefficients are β₁, β₂, … in turn, each with its intercept first.
/// </summary>
/// <remarks>
/// Each slope has a weak normal prior. Without it a predictor that separates the levels would have so wide a posterior
/// that half of the draws imputed the level that is never seen (White, Daniel and Royston 2010).
/// </remarks>
/// <param name="regressors">The predictors, of about unit size.</param>
/// <param name="indicators">A 0/1 column for each level but the reference, zero where the weight is.</param>
/// <param name="weights">1 for the rows to fit on, and 0 for the others.</param>
internal sealed class MultinomialRegression(Regressors regressors, double[][] indicators, double[] weights)
    : NewtonSolver(indicators.Length * regressors.ColumnCount)
{
    private const double PriorPrecision = 1 / (2.5 * 2.5);

    private readonly int _width = regressors.ColumnCount;
    private readonly RowPass _rows = new(regressors, Execution.Serial);
    private readonly double[] _gradient = new double[indicators.Length * regressors.ColumnCount];
    private readonly double[] _curvature = new double[(int)Math.Pow(indicators.Length * regressors.ColumnCount, 2)];
    private readonly double[] _levelCoefficients = new double[regressors.ColumnCount];
    private readonly double[][] _linear = Vectors.Zeros(indicators.Length, weights.Length);
    private readonly double[][] _probabilities = Vectors.Zeros(indicators.Length, weights.Length);
    private readonly double[] _denominators = new double[weights.Length];
    private readonly double[] _expected = new double[weights.Length];
    private readonly double[] _residuals = new double[weights.Length];
    private readonly double[] _scratch = new double[weights.Length];

    protected override ReadOnlySpan<double> Gradient => _gradient;

    protected override ReadOnlySpan<double> Curvature => _curvature;

    /// <summary>Fits to the predictors as they stand, starting from the last fit.</summary>
    public bool TryFit() => Maximize(Vectors.Sum(weights));

    /// <summary>Each row's probability of each level but the reference, in buffers that the next call reuses.</summary>
    public double[][] Predict(double[] coefficients)
    {
        Array.Fill(_denominators, 1);
        for (int level = 0; level < indicators.Length; level++)
        {
            coefficients.AsSpan(level * _width, _width).CopyTo(_levelCoefficients);
            _rows.Predict(_levelCoefficients, _linear[level]);
            Vectors.Exponentiate(_linear[level], _probabilities[level]);
            Vectors.AddMultiple(_denominators, 1, _probabilities[level], _denominators);
        }

        foreach (double[] probabilities in _probabilities)
        {
            TensorPrimitives.Divide<double>(probabilities, _denominators, probabilities);
        }

        return _probabilities;
    }

    protected override double Evaluate(bool withCurvature)
    {
        Predict(Coefficients);
        TensorPrimitives.Log<double>(_denominators, _scratch);
        double logLikelihood = -Vectors.Dot(weights, _scratch);
        for (int level = 0; level < indicators.Length; level++)
        {
            logLikelihood += Vectors.Dot(indicators[level], _linear[level]);
            Differentiate(level);
        }

        return logLikelihood + AddPrior();
    }

    // The gradient is Xᵀ(yₖ − pₖ), and block (k, l) of the curvature is Xᵀ diag(pₖ ([k = l] − pₗ)) X.
    private void Differentiate(int level)
    {
        Vectors.Multiply(weights, _probabilities[level], _expected);
        Vectors.AddMultiple(indicators[level], -1, _expected, _residuals);
        for (int other = 0; other <= level; other++)
        {
            Vectors.Rescale(_probabilities[other], centre: other == level ? 1 : 0, scale: -1, _scratch);
            Vectors.Multiply(_expected, _scratch, _scratch);
            _rows.SumMoments(_residuals, _scratch);
            StoreBlock(level, other, _rows.Curvature);
        }

        _rows.Gradient.CopyTo(_gradient.AsSpan(level * _width));
    }

    private void StoreBlock(int level, int other, ReadOnlySpan<double> lowerTriangle)
    {
        for (int row = 0; row < _width; row++)
        {
            Span<double> target = _curvature.AsSpan((((level * _width) + row) * _gradient.Length) + (other * _width));
            for (int column = 0; column < _width; column++)
            {
                target[column] = lowerTriangle[(Math.Max(row, column) * _width) + Math.Min(row, column)];
            }
        }
    }

    private double AddPrior()
    {
        double logPrior = 0;
        for (int index = 0; index < _gradient.Length; index++)
        {
            double precision = index % _width == 0 ? 0 : PriorPrecision;
            logPrior -= precision * Coefficients[index] * Coefficients[index] / 2;
            _gradient[index] -= precision * Coefficients[index];
            _curvature[(index * _gradient.Length) + index] += precision;
        }

        return logPrior;
    }
}
