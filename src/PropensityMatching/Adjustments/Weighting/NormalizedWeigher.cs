namespace PropensityMatching;

/// <summary>
/// Scales each arm's weights so that they sum to the target population's. An augmented estimate then divides its
/// weighted residuals by their own weights' sum, and stays within their range however small a score is.
/// </summary>
internal sealed class NormalizedWeigher(SampleWeights sample, Weigher unscaled) : Weigher(sample)
{
    public override void Weigh(int[]? copies)
    {
        unscaled.Weigh(copies);
        double[] weights = Sample.Weights;
        double target = Vectors.Sum(Sample.TargetWeights);
        Span<double> scales = stackalloc double[Cohort.Arms.Length];
        for (int arm = 0; arm < scales.Length; arm++)
        {
            scales[arm] = ScaleOf(arm, target);
        }
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] *= scales[Cohort.ArmOf(row)];
        }
    }

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new NormalizedWeigher(replica, unscaled.For(replica, scores));

    // With v = uT / Σu, a rise in one u takes as much from the rest of its arm, and a rise in T lifts both arms. The
    // unscaled step multiplies each derivative by its weight, so the scale cancels and need not be kept.
    public override void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(Sample.Weights) is double[] byWeight)
        {
            double target = Vectors.Sum(Sample.TargetWeights);
            double[] buffer = Arrays.Uninitialized<double>(Cohort.Count);
            double byTarget = 0;
            for (int arm = 0; arm < 2; arm++)
            {
                double mean = Vectors.Dot(Sample.WeightsOf(arm, buffer), byWeight) / target;
                Vectors.AddMultiple(byWeight, -mean, Cohort.Arms[arm], byWeight);
                byTarget += mean;
            }

            Array.Fill(buffer, byTarget);
            derivatives.Add(Sample.TargetWeights, buffer);
        }

        unscaled.Differentiate(derivatives);
    }

    public override RowStatus StatusOf(int row) => unscaled.StatusOf(row);

    public override void Review(List<StudyWarning> warnings) => unscaled.Review(warnings);

    // An arm that trimming has emptied stays empty, and is refused by name.
    private double ScaleOf(int arm, double target)
    {
        double total = Vectors.Dot(Sample.Weights, Cohort.Arms[arm]);
        return total > 0 ? target / total : 0;
    }
}
