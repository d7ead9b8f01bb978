using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Empirical-likelihood weights: those nearest the row weights that give each regressor a stated mean. They have the
/// form w / (λᵀx), where λ maximises Σ w log(λᵀx) − Σw × λᵀmeans.
/// </summary>
internal sealed class EmpiricalLikelihood(Regressors regressors, Execution execution)
    : NewtonSolver(regressors.ColumnCount)
{
    private static readonly Family Logarithm = new LogarithmFamily();

    private readonly RowPass _rows = new(regressors, execution);
    private readonly double[] _totals = new double[regressors.ColumnCount];
    private double[] _weights = [];

    protected override ReadOnlySpan<double> Gradient => _rows.Gradient;

    protected override ReadOnlySpan<double> Curvature => _rows.Curvature;

    /// <summary>Rescales <paramref name="weights"/> in place, to reproduce the totals of the target weights.</summary>
    /// <exception cref="EstimationException">No positive weights reproduce them.</exception>
    public void Calibrate(double[] weights, double[] targetWeights, double[] scratch)
    {
        _weights = weights;
        double total = Vectors.Sum(weights);
        double growth = Vectors.Sum(targetWeights) / total;
        _rows.SumMoments(targetWeights, null);
        Vectors.Rescale(_rows.Gradient, 0, 1 / growth, _totals);
        Array.Clear(Coefficients);
        Coefficients[0] = 1;
        bool reproduced = Maximize(total) && double.IsFinite(Evaluate(withCurvature: true));
        foreach (double shortfall in Gradient)
        {
            reproduced &= Math.Abs(shortfall) < 1e-4 * total;
        }

        if (!reproduced)
        {
            throw new EstimationException(
                "No positive weights let one arm reproduce the whole sample's mean of every model's fitted values: "
                + "the arms overlap too little. Use fewer models, or Adjustment.DoubleScore.");
        }

        _rows.Predict(Coefficients, scratch);
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = weights[row] == 0 ? 0 : growth * weights[row] / scratch[row];
        }
    }

    protected override double Evaluate(bool withCurvature)
    {
        _rows.Sum(Logarithm, Coefficients, _weights, _weights, withCurvature);
        Vectors.AddMultiple(_rows.Gradient, -1, _totals, _rows.Gradient);
        return _rows.LogLikelihood - Vectors.Dot(_totals, Coefficients);
    }

    private sealed class LogarithmFamily : Family
    {
        [MethodImpl(Lanes.Hot)]
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            // A step that leaves the domain gives NaN, which the solver halves.
            double sum = 0;
            for (int row = 0; row < slopes.Length; row++)
            {
                double value = weights[row] == 0 ? 1 : linear[row];
                slopes[row] = weights[row] / value;
                curvatures[row] = slopes[row] / value;
                sum += weights[row] * Math.Log(value);
            }

            return sum;
        }
    }
}
