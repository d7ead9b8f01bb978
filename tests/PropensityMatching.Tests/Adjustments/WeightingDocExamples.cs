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

    [Fact]
    public void Truncation()
    {
        Adjustment atTen = Adjustment.Weighting().WithTruncation(10);
        Adjustment atPercentile = Adjustment.AugmentedWeighting().WithTruncationAtQuantile(0.99);

        atTen.ToString().Should().EndWith("weights truncated at 10");
        atPercentile.ToString().Should().EndWith("weights truncated at their 0.99 quantile");
    }

    [Fact]
    public void Outcome_regression()
    {
        StudyData lalonde = PublicData.Lalonde.WithColumn("employed", row => row.Number("re78") > 0);

        MeanDifferenceResult risks = Study.Of("treat")
            .WithAdjustment(Adjustment.OutcomeRegression("treat * (age + race) + educ + re75").WithLogistic())
            .WithEstimand(Estimand.Att)
            .MeanDifference("employed")
            .Fit(lalonde);

        Effect? ratio = risks.RiskRatio;
        NumberNeededToTreat? number = risks.NumberNeededToTreat;
        EValue? eValue = risks.EValue;

        ratio!.Estimate.ShouldBeNear(0.75675675676 / 0.71391957133);
        number!.PassesThroughInfinity.Should().BeTrue();
        eValue!.ConfidenceLimit.Should().Be(1);
    }
}
