namespace PropensityMatching;

/// <summary>
/// Estimates the bias that matches or strata leave by comparing rows whose scores differ: the regression of the
/// influence on the score, summed under each arm's weights and under the target's.
/// </summary>
internal static class ResidualConfounding
{
    /// <summary>The bias of each of the measure's values.</summary>
    public static double[] Of(EffectMeasure measure)
    {
        WeightedSample sample = measure.Sample;
        Influence[] influences = measure.Linearize();
        double[] biases = new double[influences.Length], excess = Arrays.Uninitialized<double>(sample.Cohort.Count);
        foreach (int arm in Enumerable.Range(0, 2).Where(sample.Settings.Imputes))
        {
            var regression = new ArmRegression(sample, arm, Sieve.InScore(sample, sample.Propensity[0].Scores, arm));
            double scale = Vectors.Sum(sample.WeightsOf(arm, excess)) / Vectors.Sum(sample.TargetWeights);
            Vectors.AddMultiple(excess, -scale, sample.TargetWeights, excess);
            for (int value = 0; value < biases.Length; value++)
            {
                biases[value] += Vectors.Dot(excess, regression.Fit(influences[value].Terms));
            }
        }

        return biases;
    }
}
