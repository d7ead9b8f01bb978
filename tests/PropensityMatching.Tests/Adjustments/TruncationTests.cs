namespace PropensityMatching.Tests;

public class TruncationTests
{
    private static readonly WeightingAdjustment Weighting = Adjustment.Weighting();

    // R 4.2.2: lm(re78 ~ treat, weights = pmin(w, cap)), where a quantile is quantile(w, 0.95, type = 1). For the ATT,
    // only the controls' w.
    [Fact]
    public void Estimates_agree_with_R()
    {
        double Estimate(Adjustment adjustment, Estimand estimand = Estimand.Ate) => PublicData.Training
            .WithAdjustment(adjustment).WithEstimand(estimand).MeanDifference("re78").Fit(PublicData.Lalonde)
            .Difference.Estimate;

        Estimate(Weighting.WithTruncation(10)).ShouldBeNear(483.54819688);
        Estimate(Weighting.WithTruncationAtQuantile(0.95)).ShouldBeNear(340.39552762);
        Estimate(Weighting.WithTruncationAtQuantile(0.95), Estimand.Att).ShouldBeNear(1215.57668853);
        Estimate(Weighting.WithStabilization().WithTruncation(3)).ShouldBeNear(480.56366646);
    }

    // The effect is far from zero in the capped rows, so that an error which took the cap as known would be far off.
    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void The_error_allows_for_an_estimated_cap_as_the_bootstrap_does(Estimand estimand)
    {
        StudyData data = SimulatedCohort.Draw(1500, seed: 1, intercept: -1);
        data = data.Change("score", (score, row) => Math.Log(score / (1 - score)) + (0.1 * data.Numbers("x6")[row]));
        MeanDifferenceEstimator estimator = Study.Of("treated")
            .WithPropensity("x1 + x2")
            .WithAdjustment(Weighting.WithTruncationAtQuantile(0.9))
            .WithEstimand(estimand)
            .MeanDifference("score");

        estimator.Fit(data).Difference.StandardError.ShouldBeNear(
            estimator.WithVariance(VarianceMethod.Bootstrap(1000)).Fit(data).Difference.StandardError, relative: 0.1);
    }

    [Fact]
    public void Survey_weights_are_not_truncated_and_count_as_repeated_rows()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 1).Change("weight", (weight, _) => Math.Round(weight));
        Study study =
            Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Weighting.WithTruncationAtQuantile(0.9));

        double ofSurvey = study.WithSurvey(SurveyDesign.Of("weight")).MeanDifference("y")
            .Fit(data.Change("weight", (weight, _) => 1000 * weight)).Difference.Estimate;

        ofSurvey.ShouldBeNear(study.WithFrequencyWeights("weight").MeanDifference("y").Fit(data).Difference.Estimate);
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        Outcomes.Refusal<ArgumentException>(() => Weighting.WithTruncation(0.99), "*WithTruncationAtQuantile*");
        Outcomes.Refusal<ArgumentException>(() => Weighting.WithTruncationAtQuantile(99), "*below 1*");
        Study study = PublicData.Training.WithAdjustment(Weighting.WithTruncation(5));
        Outcomes.Refusal<InvalidOperationException>(
            () => study.WithEstimand(Estimand.Ato).MeanDifference("re78"), "Overlap weights*");
        Outcomes.Refusal<InvalidOperationException>(
            () => study.WithAdjustment(Weighting.WithTruncation(5).WithoutNormalization()).MeanDifference("re78"),
            "*WithoutNormalization*");
    }
}
