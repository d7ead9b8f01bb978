using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Multiply robust weights for a quantile: they balance each model's fitted distribution at a first estimate.
/// </summary>
internal sealed class QuantileCalibration
{
    private readonly QuantileProblem _problem;
    private readonly ArmRegression[] _models;
    private readonly double[] _spreads;
    private readonly double[][] _distributions;
    private readonly ArmCalibration _calibration;

    public QuantileCalibration(SampleWeights sample, ScoreSet scores, int arm, QuantileProblem problem)
    {
        _problem = problem;
        _models = Array.ConvertAll(scores.Prognostic[arm], fit => ArmQuantiles.RegressionOn(fit, sample, arm));
        _spreads = new double[_models.Length];
        _distributions = Vectors.Zeros(_models.Length, sample.Cohort.Count);
        _calibration = new ArmCalibration(sample, scores, arm, _distributions);
    }

    public void FitModels()
    {
        for (int model = 0; model < _models.Length; model++)
        {
            _models[model].Fit(_problem.Outcomes);
            _spreads[model] = Math.Max(_problem.LeastSpread, _models[model].ResidualSpread(_problem.Outcomes));
        }
    }

    /// <summary>The weights that balance Φ((q − μ) / σ) of each model, which the next call overwrites.</summary>
    [MethodImpl(Hot)]
    public double[] WeightsAt(double firstEstimate)
    {
        for (int model = 0; model < _models.Length; model++)
        {
            double[] distribution = _distributions[model];
            Vectors.Rescale(_models[model].Predictions, firstEstimate, -1 / _spreads[model], distribution);
            for (int i = 0; i < distribution.Length; i += Width)
            {
                Store(NormalLanes.Distribution(Load(distribution, i)), distribution, i);
            }
        }

        return _calibration.Calibrate();
    }
}
