using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The weights nearest some base weights b, in Kullback–Leibler divergence, that reproduce the regressors' totals under
/// target weights t. They have the form b exp(xᵀλ), where λ maximises Σ t xᵀλ − Σ b exp(xᵀλ).
/// </summary>
internal sealed class ExponentialTilting(Regressors regressors, Execution execution)
    : NewtonSolver(regressors.ColumnCount)
{
    // What may remain of a standardized mean. A warm start stops sooner than a fit from scratch.
    private const double Tolerance = 1e-7;
    private const double WarmTolerance = 1e-5;

    // The ridge, for each unit of weight, that keeps λ finite when the totals are out of reach.
    private const double Ridge = 1e-4;

    // Where the totals can only just be reached, some weights tend to zero, and the solver stops at about this factor.
    private const double VanishedFactor = 1e-9;

    private static readonly Family Exponential = new ExponentialFamily();

    private readonly RowPass _rows = new(regressors, execution);
    private double[] _baseWeights = [];
    private double[] _targetWeights = [];
    private double _penalty;

    protected override ReadOnlySpan<double> Gradient => _rows.Gradient;

    protected override ReadOnlySpan<double> Curvature => _rows.Curvature;

    /// <summary>
    /// Writes the tilted weights. If none reproduce the totals it returns false, and writes those that come nearest.
    /// </summary>
    /// <param name="baseWeights">b, zero for the rows that take no part.</param>
    /// <param name="targetWeights">t.</param>
    /// <param name="tilted">Receives the weights.</param>
    /// <param name="nearby">The solution of a like problem to start from, if there is one.</param>
    public bool TryTilt(double[] baseWeights, double[] targetWeights, double[] tilted, ExponentialTilting? nearby)
    {
        _baseWeights = baseWeights;
        _targetWeights = targetWeights;
        _penalty = 0;
        double total = Vectors.Sum(targetWeights);
        double growth = total / Vectors.Sum(baseWeights);
        bool hasConverged = nearby is null ? MaximizeFromStart(growth, total) : MaximizeFrom(nearby, total);
        bool isMet = hasConverged && LargestShortfall() <= (nearby is null ? Tolerance : WarmTolerance) * total;
        if (!isMet)
        {
            _penalty = Ridge * total;
            MaximizeFromStart(growth, total);
        }

        _rows.Predict(Coefficients, tilted);
        Vectors.Exponentiate(tilted, tilted);
        if (!Divergence.IsEmpty)
        {
            foreach (ref double factor in tilted.AsSpan())
            {
                factor = factor < VanishedFactor * growth ? 0 : factor;
            }
        }

        Vectors.Multiply(tilted, baseWeights, tilted);
        return isMet;
    }

    protected override double Evaluate(bool withCurvature)
    {
        _rows.Sum(Exponential, Coefficients, _targetWeights, _baseWeights, withCurvature);
        double objective = _rows.LogLikelihood;
        for (int column = 1; _penalty > 0 && column < Coefficients.Length; column++)
        {
            objective -= _penalty * Coefficients[column] * Coefficients[column] / 2;
            _rows.Gradient[column] -= _penalty * Coefficients[column];
            _rows.Curvature[(column * Coefficients.Length) + column] += _penalty;
        }

        return objective;
    }

    private bool MaximizeFromStart(double growth, double total)
    {
        Array.Clear(Coefficients);
        Coefficients[0] = Math.Log(growth);
        return Maximize(total);
    }

    // The solver passes over a column that is constant in the weighted rows, even if its target differs.
    private double LargestShortfall()
    {
        Evaluate(withCurvature: false);
        double largest = 0;
        foreach (double shortfall in Gradient)
        {
            largest = Math.Max(largest, Math.Abs(shortfall));
        }

        return largest;
    }

    /// <summary>A row adds tη − b exp(η), with t as its response and b as its weight.</summary>
    private sealed class ExponentialFamily : Family
    {
        [MethodImpl(Hot)]
        public override double Differentiate(
            ReadOnlySpan<double> linear,
            ReadOnlySpan<double> response,
            ReadOnlySpan<double> weights,
            Span<double> slopes,
            Span<double> curvatures)
        {
            Vector<double> objective = default;
            for (int i = 0; i < slopes.Length; i += Width)
            {
                Vector<double> eta = Load(linear, i);
                Vector<double> target = Load(response, i);
                Vector<double> tilted = Load(weights, i) * Exp(eta);
                Store(target - tilted, slopes, i);
                if (!curvatures.IsEmpty)
                {
                    Store(tilted, curvatures, i);
                    objective += (target * eta) - tilted;
                }
            }

            return Vector.Sum(objective);
        }
    }
}
