namespace PropensityMatching;

/// <summary>
/// Newton's method with step halving for a concave objective. Columns that the others explain keep their starting
/// coefficient. A maximum at infinity ends the search too, and is reported in <see cref="Divergence"/>.
/// </summary>
internal abstract class NewtonSolver(int size)
{
    private const int MostEvaluations = 200;

    // Per unit of weight, so about the squared size of the last step, whose own error is smaller again by as much.
    private const double ConvergedDecrement = 1e-14;

    // A direction whose curvature has fallen by this factor since the start leads to infinity.
    private const double VanishedCurvature = 1e-6;
    private const double FlatDecrement = 1e-4;

    // A column diverges if its step is at least this share of the largest.
    private const double DivergingShare = 0.05;

    // A warm start stops when the next step would be 3e-6 of the first. Newton takes over if steps shrink under 3-fold.
    private const double WarmDecrementRatio = 1e-11;
    private const double SlowestContraction = 0.1;

    private readonly double[] _step = new double[size];
    private readonly double[] _firstCurvature = new double[size * size];
    private readonly double[] _magnitudes = new double[size];
    private readonly bool[] _isAliased = new bool[size];
    private readonly double[] _divergence = new double[size];
    private bool _diverged;

    public double[] Coefficients { get; } = new double[size];

    /// <summary>The factorised curvature at the maximum. A warm start does not renew it.</summary>
    public Cholesky Information { get; } = new(size);

    /// <summary>The direction in which the objective rises without end; empty when the maximum is finite.</summary>
    public ReadOnlySpan<double> Divergence => _diverged ? _divergence : default;

    protected abstract ReadOnlySpan<double> Gradient { get; }

    /// <summary>The negative Hessian, row-major, valid in its lower triangle.</summary>
    protected abstract ReadOnlySpan<double> Curvature { get; }

    /// <summary>Whether the other columns explain this one, so that it has no coefficient of its own.</summary>
    public bool IsAliased(int column) => _isAliased[column];

    /// <summary>Whether this column has a real part in <see cref="Divergence"/>.</summary>
    public bool Diverges(int column)
    {
        double largest = 0;
        foreach (double component in _divergence.AsSpan(1))
        {
            largest = Math.Max(largest, Math.Abs(component));
        }

        return _diverged && Math.Abs(_divergence[column]) > DivergingShare * largest;
    }

    /// <summary>Evaluates the gradient; with curvature, also that and the objective, which it returns.</summary>
    protected abstract double Evaluate(bool withCurvature);

    /// <summary>What the column's pivot is measured against in the test of rank.</summary>
    protected virtual double Magnitude(int column) => 0;

    /// <summary>Climbs from the present coefficients. Returns false if it finds no maximum.</summary>
    protected bool Maximize(double totalWeight)
    {
        _diverged = false;
        double reached = double.NegativeInfinity;
        for (int evaluation = 0; evaluation < MostEvaluations; evaluation++)
        {
            double objective = Evaluate(withCurvature: true);
            double rounding = 1e-12 * (Math.Abs(reached) + totalWeight);
            bool hasRisen = objective >= reached - rounding;
            if (!hasRisen)
            {
                Vectors.Rescale(_step, 0, 0.5, _step);
                Vectors.AddMultiple(Coefficients, -1, _step, Coefficients);
                continue;
            }

            reached = objective;
            Factor(first: evaluation == 0);
            double decrement = TakeStep(Information);
            bool isNearlyFlat = decrement < FlatDecrement * totalWeight;
            if (!_diverged && isNearlyFlat && decrement < VanishedCurvature * FirstCurvatureAlongStep())
            {
                _step.CopyTo(_divergence, 0);
                _diverged = true;
            }

            if (decrement < ConvergedDecrement * totalWeight)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Climbs from a nearby problem's maximum, reusing its factorisation while that converges fast.</summary>
    protected bool MaximizeFrom(NewtonSolver nearby, double totalWeight)
    {
        _diverged = false;
        Array.Clear(_isAliased);
        nearby.Coefficients.CopyTo(Coefficients, 0);
        double largest = 0;
        double previous = double.PositiveInfinity;
        while (!nearby._diverged)
        {
            Evaluate(withCurvature: false);
            double decrement = TakeStep(nearby.Information);
            largest = Math.Max(largest, decrement);

            // From the second step on, the decrements shrink geometrically, which foretells the next.
            bool isShrinking = decrement < previous && previous <= largest;
            double next = isShrinking ? decrement * decrement / previous : decrement;
            if (next <= Math.Max(WarmDecrementRatio * largest, 1e-24 * totalWeight))
            {
                return true;
            }

            if (!(decrement < SlowestContraction * previous))
            {
                if (!(decrement < previous))
                {
                    nearby.Coefficients.CopyTo(Coefficients, 0);
                }

                break;
            }

            previous = decrement;
        }

        return Maximize(totalWeight);
    }

    // The first curvature settles which columns are aliased, and they stay out from then on.
    private void Factor(bool first)
    {
        for (int column = 0; column < size; column++)
        {
            _magnitudes[column] = !first && IsAliased(column) ? double.PositiveInfinity : Magnitude(column);
        }

        Information.Factor(Curvature, _magnitudes);
        if (first)
        {
            Curvature.CopyTo(_firstCurvature);
            for (int column = 0; column < size; column++)
            {
                _isAliased[column] = Information.IsSkipped(column);
            }
        }
    }

    // Returns the Newton decrement gᵀ H⁻¹ g, twice the rise that the step promises.
    private double TakeStep(Cholesky curvature)
    {
        Gradient.CopyTo(_step);
        curvature.Solve(_step);
        Vectors.AddMultiple(Coefficients, 1, _step, Coefficients);
        return Vectors.Dot(_step, Gradient);
    }

    // sᵀ H₀ s, from the lower triangle of H₀.
    private double FirstCurvatureAlongStep()
    {
        double sum = 0;
        for (int row = 0; row < size; row++)
        {
            double before = Vectors.Dot(_step.AsSpan(0, row), _firstCurvature.AsSpan(row * size, row));
            sum += _step[row] * ((2 * before) + (_step[row] * _firstCurvature[(row * size) + row]));
        }

        return sum;
    }
}
