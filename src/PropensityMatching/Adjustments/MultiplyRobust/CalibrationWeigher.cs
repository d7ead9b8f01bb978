namespace PropensityMatching;

/// <summary>
/// Multiply robust weights: each arm reproduces the whole sample's mean of every model's fitted values.
/// </summary>
internal sealed class CalibrationWeigher(SampleWeights sample, ScoreSet scores) : Weigher(sample)
{
    private readonly ArmCalibration _control = InArm(sample, scores, Cohort.Control);
    private readonly ArmCalibration _treated = InArm(sample, scores, Cohort.Treated);

    public override void Weigh(int[]? copies)
    {
        Sample.RowWeights.CopyTo(Sample.TargetWeights, 0);
        Vectors.AddMultiple(_control.Calibrate(), 1, _treated.Calibrate(), Sample.Weights);
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) => new CalibrationWeigher(replica, scores);

    private static ArmCalibration InArm(SampleWeights sample, ScoreSet scores, int arm) =>
        new(sample, scores, arm, Array.ConvertAll(scores.Prognostic[arm], fit => fit.Means));
}
