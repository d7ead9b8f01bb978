namespace PropensityMatching;

/// <summary>Calibrates one arm to the whole sample, on the propensity scores and the given outcome predictions.</summary>
internal sealed class ArmCalibration(WeightedSample sample, int arm, double[][] predictions)
{
    private readonly double[] _weights = new double[sample.Cohort.Count];
    private readonly double[] _scratch = new double[sample.Cohort.Count];
    private EmpiricalLikelihood? _solver;

    /// <summary>The calibrated weights, zero in the other arm, in a buffer that the next call reuses.</summary>
    public double[] Calibrate()
    {
        _solver ??= new EmpiricalLikelihood(
            new PowerSeries([.. sample.Propensity.Select(fit => fit.Means), .. predictions], degree: 1, [], sample.Cohort.Count),
            sample.Execution);
        Vectors.Multiply(sample.RowWeights, sample.Cohort.Arms[arm], _weights);
        _solver.Calibrate(_weights, sample.RowWeights, _scratch);
        return _weights;
    }
}
