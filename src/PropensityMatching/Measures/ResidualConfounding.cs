namespace PropensityMatching;

/// <summary>
/// Estimates the bias that matches or strata leave by comparing rows whose scores differ: the regression of the
/// influence on the score, summed under each arm's weights and under the target's.
/// </summary>
internal static class ResidualConfounding
{
    /// <summary>The bias of one of the measure's values.</summary>
    public static double Of(EffectMeasure measure, int value)
    {
        SampleWeights sample = measure.Sample;
        double[] influence = measure.Linearize(value).Terms;
        double[] scores = measure.Fit.Scores.Propensity[0].Scores;
        double[] excess = Arrays.Uninitialized<double>(sample.Cohort.Count);
        double bias = 0;
        foreach (int arm in Enumerable.Range(0, 2).Where(sample.Settings.Imputes))
        {
            var regression = new ArmRegression(sample, arm, ArmPolynomial.InScore(measure.Fit, scores, arm));
            double scale = Vectors.Sum(sample.WeightsOf(arm, excess)) / Vectors.Sum(sample.TargetWeights);
            Vectors.AddMultiple(excess, -scale, sample.TargetWeights, excess);
            bias += Vectors.Dot(excess, regression.Fit(influence));
        }

        return bias;
    }
}
