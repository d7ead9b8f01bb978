namespace PropensityMatching;

/// <summary>Each arm's mean outcome in the target population.</summary>
internal sealed class MeanMeasure(FittedSample fit, double[] outcomes, Averaging averaging) : EffectMeasure(fit, 2)
{
    private readonly ArmRegression?[] _corrections =
        averaging == Averaging.BiasCorrected ? ArmRegression.OnMatchingVariables(fit) : [null, null];

    private readonly double[] _armWeights = Arrays.Zeroed<double>(fit.Cohort.Count);

    /// <summary>
    /// The influence on one arm's weighted mean, times a factor. Bias correction does not change it to first order.
    /// </summary>
    public static Influence Linearize(
        SampleWeights sample, int arm, double[] outcomes, Averaging averaging, double factor)
    {
        bool isNormalized = averaging != Averaging.Unnormalized;
        double[] buffer = sample.WeightsOf(arm, Arrays.Uninitialized<double>(outcomes.Length));
        double total = Vectors.Sum(isNormalized ? buffer : sample.TargetWeights);
        double mean = Vectors.Dot(buffer, outcomes) / total;

        // (Y − mean) / Σv when the arm's own weights divide; otherwise Y / Σt, and −mean / Σt for each target weight.
        Vectors.Rescale(outcomes, isNormalized ? mean : 0, factor / total, buffer);
        Vectors.Multiply(buffer, sample.Cohort.Arms[arm], buffer);
        return new Influence(buffer, isNormalized ? null : Vectors.Filled(buffer.Length, -factor * mean / total));
    }

    public override void Evaluate()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            Values[arm] = PredictionsOf(arm) is double[] predictions
                ? ArmRegression.AugmentedMean(Sample, arm, outcomes, predictions)
                : WeightedMean(arm);
        }
    }

    public override EffectMeasure For(FittedSample replica) => new MeanMeasure(replica, outcomes, averaging);

    public override Influence Linearize(int value) => Linearize(Sample, value, outcomes, averaging, 1);

    public override EffectMeasure BiasCorrected() =>
        averaging == Averaging.BiasCorrected ? this : new MeanMeasure(Fit, outcomes, Averaging.BiasCorrected);

    private double[]? PredictionsOf(int arm) =>
        averaging == Averaging.Augmented && Sample.Settings.Imputes(arm)
            ? Fit.Scores.Prognostic[arm][0].Means
            : _corrections[arm]?.Fit(outcomes);

    private double WeightedMean(int arm)
    {
        double[] weights = Sample.WeightsOf(arm, _armWeights);
        double total = Vectors.Sum(averaging == Averaging.Unnormalized ? Sample.TargetWeights : weights);
        return Vectors.Dot(weights, outcomes) / total;
    }
}
