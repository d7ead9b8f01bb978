namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/weighting.md.</summary>
public class WeightingDocExamples
{
    [Fact]
    public void Entropy_balancing()
    {
        StudyData lalonde = PublicData.Lalonde;

        Study study = Study.Of("treat")
            .WithAdjustment(Adjustment.EntropyBalancing("age + I(age^2) + educ + race + married + re74 + re75"))
            .WithEstimand(Estimand.Att);

        MeanDifferenceResult result = study.MeanDifference("re78").Fit(lalonde);
        double effectiveControls = result.Sample.Control.EffectiveSize;

        effectiveControls.Should().BeInRange(10, result.Sample.Control.RowCount / 2);
        result.Methods.References.Should().ContainMatch("Hainmueller*");
    }
}
