namespace PropensityMatching;

/// <summary>
/// Calibrates one arm to the whole sample, on the propensity scores and the given outcome predictions.
/// </summary>
internal sealed class ArmCalibration
{
    private readonly SampleWeights _sample;
    private readonly int _arm;
    private readonly PowerSeries _constraints;
    private readonly EmpiricalLikelihood _solver;
    private readonly double[] _weights;
    private readonly double[] _scratch;

    public ArmCalibration(SampleWeights sample, ScoreSet scores, int arm, double[][] predictions)
    {
        int rows = sample.Cohort.Count;
        double[][] variables = [.. scores.Propensity.Select(fit => fit.Means), .. predictions];
        _sample = sample;
        _arm = arm;
        _constraints = new PowerSeries(variables, degree: 1, [], rows);
        _solver = new EmpiricalLikelihood(_constraints, sample.Execution);
        _weights = Arrays.Zeroed<double>(rows);
        _scratch = Arrays.Zeroed<double>(rows);
    }

    /// <summary>The calibrated weights, zero in the other arm, in a buffer that the next call reuses.</summary>
    public double[] Calibrate()
    {
        _constraints.Restandardize();
        Vectors.Multiply(_sample.RowWeights, _sample.Cohort.Arms[_arm], _weights);
        _solver.Calibrate(_weights, _sample.RowWeights, _scratch);
        return _weights;
    }
}
