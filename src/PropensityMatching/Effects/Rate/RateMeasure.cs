namespace PropensityMatching;

/// <summary>Each arm's rate in the target population: Σ v × count / Σ v × exposure.</summary>
internal sealed class RateMeasure(FittedSample fit, double[] counts, double[] exposures) : EffectMeasure(fit, 2)
{
    private readonly double[] _armWeights = Arrays.Zeroed<double>(fit.Cohort.Count);
    private readonly double[] _totalExposures = new double[2];

    public override void Evaluate()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            double[] weights = Sample.WeightsOf(arm, _armWeights);
            _totalExposures[arm] = Vectors.Dot(weights, exposures);
            Values[arm] = Vectors.Dot(weights, counts) / _totalExposures[arm];
        }
    }

    public override EffectMeasure For(FittedSample replica) => new RateMeasure(replica, counts, exposures);

    // (count − rate × exposure) / Σ v × exposure, which assumes nothing of the counts' distribution.
    public override Influence Linearize(int value)
    {
        double[] terms = Arrays.Uninitialized<double>(counts.Length);
        Vectors.AddMultiple(counts, -Values[value], exposures, terms);
        Vectors.Multiply(terms, Cohort.Arms[value], terms);
        Vectors.Rescale(terms, 0, 1 / _totalExposures[value], terms);
        return new Influence(terms);
    }
}
