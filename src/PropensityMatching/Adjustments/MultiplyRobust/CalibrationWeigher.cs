namespace PropensityMatching;

/// <summary>
/// Multiply robust weights: each arm reproduces the whole sample's mean of every model's fitted values.
/// </summary>
internal sealed class CalibrationWeigher(WeightedSample sample) : Weigher(sample)
{
    private readonly ArmCalibration[] _arms =
    [
        .. Enumerable
            .Range(0, 2)
            .Select(arm => new ArmCalibration(sample, arm, Array.ConvertAll(sample.Prognostic[arm], fit => fit.Means))),
    ];

    public override void Weigh(int[]? copies)
    {
        Sample.RowWeights.CopyTo(Sample.TargetWeights, 0);
        Vectors.AddMultiple(_arms[0].Calibrate(), 1, _arms[1].Calibrate(), Sample.Weights);
    }
}
