namespace PropensityMatching;

/// <summary>The Kaplan–Meier curves of both arms under a sample's adjusted weights.</summary>
internal sealed class ArmCurves(SampleWeights sample, EventTimes grid)
{
    private readonly KaplanMeier[] _curves = [new(grid), new(grid)];
    private readonly double[] _weights = Arrays.Zeroed<double>(sample.Cohort.Count);

    /// <summary>The total weight of each arm.</summary>
    public double[] Totals { get; } = new double[2];

    public KaplanMeier this[int arm] => _curves[arm];

    public ArmCurves Fit()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            _curves[arm].Fit(sample.WeightsOf(arm, _weights));
            Totals[arm] = Vectors.Sum(_weights);
        }

        return this;
    }
}
