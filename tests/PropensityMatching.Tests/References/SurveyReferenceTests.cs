using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// R 4.2.2 with survey 4.1-1, on nhanes.csv without missing outcomes: the estimator under
/// <c>withReplicates(as.svrepdesign(design, type = "JKn", mse = TRUE), ...)</c>, with a weighted score model.
/// </summary>
public class SurveyReferenceTests
{
    [Theory]
    [InlineData(false, Estimand.Att, 0.0216070721943, 0.00784753496924, 0.00747458183896)]
    [InlineData(false, Estimand.Ate, 0.0202380704593, 0.00790087644131, 0.00737845772456)]
    [InlineData(true, Estimand.Att, 0.0201305798717, 0.00792045161787, 0.00752258356241)]
    public void Estimates_and_jackknives_equal_R(
        bool regression,
        Estimand estimand,
        double estimate,
        double full,
        double shortcut)
    {
        MeanDifferenceEstimator estimator = Sex.WithEstimand(estimand)
            .WithAdjustment(regression ? Adjustment.ScoreRegression() : Adjustment.Weighting())
            .MeanDifference("HI_CHOL");
        MeanDifferenceResult result = estimator.WithVariance(VarianceMethod.Jackknife()).Fit(Nhanes);

        (result.Sample.Treated.RowCount + result.Sample.Control.RowCount).Should().Be(7846);
        result.Difference.Estimate.ShouldBeNear(estimate);
        result.Difference.StandardError.ShouldBeNear(full);
        result.DegreesOfFreedom.Should().Be(16);
        estimator
            .WithVariance(VarianceMethod.Jackknife().WithoutRefit())
            .Fit(Nhanes)
            .Difference.StandardError.ShouldBeNear(shortcut);
    }
}
