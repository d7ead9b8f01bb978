namespace PropensityMatching;

/// <summary>
/// One arm's entropy-balancing weights v = w exp(xᵀλ), where λ solves Σ (t − v) x = 0 over the rows of both arms.
/// </summary>
internal sealed class BalancedArm(SampleWeights sample, ModelDesign design, int arm, BalancedArm? full)
{
    private readonly ExponentialTilting _solver = new(design.Regressors, sample.Execution);
    private readonly double[] _baseWeights = Arrays.Uninitialized<double>(sample.Cohort.Count);
    private readonly double[] _weights = Arrays.Uninitialized<double>(sample.Cohort.Count);
    private EstimatingEquations? _equations;

    /// <summary>The weights, zero in the other arm, in a buffer that the next call reuses.</summary>
    /// <exception cref="EstimationException">No weights give the arm the target's means.</exception>
    public double[] Balance()
    {
        Vectors.Multiply(sample.RowWeights, sample.Cohort.Arms[arm], _baseWeights);
        if (!(Vectors.Sum(_baseWeights) > 0 && Vectors.Sum(sample.TargetWeights) > 0))
        {
            throw new EstimationException("An arm has no weight left, so there is nothing to balance.");
        }

        return _solver.TryTilt(_baseWeights, sample.TargetWeights, _weights, full?._solver)
            ? _weights
            : throw new UnmetMeans(sample, arm, _baseWeights, nearest: _weights).Refuse(design.Matrix);
    }

    /// <summary>Adds what each row contributes through λ, given how the estimate moves with each weight.</summary>
    public void AddEstimationTerms(Derivatives derivatives, double[] byWeight)
    {
        // A weight is its own derivative in xᵀλ.
        double[] byLinearPredictor = Arrays.Uninitialized<double>(_weights.Length);
        Vectors.Multiply(_weights, byWeight, byLinearPredictor);
        _equations ??= NewEquations();
        derivatives.AddEstimationTerms(_equations, byLinearPredictor);
    }

    private EstimatingEquations NewEquations()
    {
        double[] residuals = Arrays.Uninitialized<double>(_weights.Length);
        Vectors.AddMultiple(sample.TargetWeights, -1, _weights, residuals);
        return new EstimatingEquations(
            design.Regressors, residuals, curvatures: () => _weights, _solver.Information, sample.Execution);
    }
}
