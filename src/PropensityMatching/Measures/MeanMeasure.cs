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

    /// <summary>
    /// The influence on one arm's augmented mean, times a factor: (Y − μ) / Σt in its weights, (μ − mean) / Σt in the
    /// target's, and (t − v) / Σt in the predictions, which are the one entry of <see cref="Influence.Others"/>.
    /// </summary>
    public static Influence LinearizeAugmented(
        SampleWeights sample, int arm, double[] outcomes, double[] predictions, double factor)
    {
        double scale = factor / Vectors.Sum(sample.TargetWeights);
        double[] terms = Arrays.Uninitialized<double>(outcomes.Length);
        Vectors.AddMultiple(outcomes, -1, predictions, terms);
        Vectors.Multiply(terms, sample.Cohort.Arms[arm], terms);
        Vectors.Rescale(terms, 0, scale, terms);

        double[] targetTerms = Arrays.Uninitialized<double>(outcomes.Length);
        Vectors.Rescale(
            predictions, ArmRegression.AugmentedMean(sample, arm, outcomes, predictions), scale, targetTerms);

        double[] byPrediction = sample.WeightsOf(arm, Arrays.Uninitialized<double>(outcomes.Length));
        Vectors.AddMultiple(sample.TargetWeights, -1, byPrediction, byPrediction);
        Vectors.Rescale(byPrediction, 0, scale, byPrediction);
        return new Influence(terms, targetTerms) { Others = [new Dependence(predictions, byPrediction)] };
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

    public override Influence Linearize(int value) =>
        IsAugmented(value)
            ? LinearizeAugmented(Sample, value, outcomes, Fit.Scores.Prognostic[value][0].Means, 1)
            : Linearize(Sample, value, outcomes, averaging, 1);

    public override EffectMeasure BiasCorrected() =>
        averaging == Averaging.BiasCorrected ? this : new MeanMeasure(Fit, outcomes, Averaging.BiasCorrected);

    private bool IsAugmented(int arm) => averaging == Averaging.Augmented && Sample.Settings.Imputes(arm);

    private double[]? PredictionsOf(int arm) =>
        IsAugmented(arm) ? Fit.Scores.Prognostic[arm][0].Means : _corrections[arm]?.Fit(outcomes);

    private double WeightedMean(int arm)
    {
        double[] weights = Sample.WeightsOf(arm, _armWeights);
        double total = Vectors.Sum(averaging == Averaging.Unnormalized ? Sample.TargetWeights : weights);
        return Vectors.Dot(weights, outcomes) / total;
    }
}
