namespace PropensityMatching;

/// <summary>Each arm's mean outcome in the target population.</summary>
internal sealed class MeanMeasure(WeightedSample sample, double[] outcomes, Averaging averaging)
    : EffectMeasure(sample, 2)
{
    private readonly ArmRegression?[] _sieves =
        averaging == Averaging.Sieve ? ArmRegression.Sieves(sample) : [null, null];
    private readonly double[] _armWeights = Arrays.Zeroed<double>(sample.Cohort.Count);

    /// <summary>
    /// The influence on one arm's weighted mean, times a factor. Bias correction does not change it to first order.
    /// </summary>
    public static Influence Linearize(
        WeightedSample sample,
        int arm,
        double[] outcomes,
        Averaging averaging,
        double factor)
    {
        double[] terms = sample.WeightsOf(arm, Arrays.Zeroed<double>(outcomes.Length));
        bool normalized = averaging != Averaging.Unnormalized;
        double total = Vectors.Sum(normalized ? terms : sample.TargetWeights),
            mean = Vectors.Dot(terms, outcomes) / total;
        Vectors.Rescale(outcomes, normalized ? mean : 0, factor / total, terms);
        Vectors.Multiply(terms, sample.Cohort.Arms[arm], terms);
        return new Influence(terms, normalized ? null : Vectors.Filled(terms.Length, -factor * mean / total));
    }

    public override void Evaluate()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            double[]? predictions =
                averaging == Averaging.Prognostic && Sample.Settings.Imputes(arm)
                    ? Sample.Prognostic[arm][0].Means
                    : _sieves[arm]?.Fit(outcomes);
            Values[arm] = predictions is not null
                ? ArmRegression.AugmentedMean(Sample, arm, outcomes, predictions)
                : Vectors.Dot(Sample.WeightsOf(arm, _armWeights), outcomes)
                    / Vectors.Sum(averaging == Averaging.Unnormalized ? Sample.TargetWeights : _armWeights);
        }
    }

    public override EffectMeasure For(WeightedSample replica) => new MeanMeasure(replica, outcomes, averaging);

    public override Influence[] Linearize() =>
        [Linearize(Sample, 0, outcomes, averaging, 1), Linearize(Sample, 1, outcomes, averaging, 1)];

    public override EffectMeasure BiasCorrected() =>
        averaging == Averaging.Sieve ? this : new MeanMeasure(Sample, outcomes, Averaging.Sieve);
}
