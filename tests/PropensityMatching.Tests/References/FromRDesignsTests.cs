using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>More R rows of docs/from-r-or-stata.md beside ours. The commands are in from-r-designs.R.</summary>
public class FromRDesignsTests
{
    private static readonly Study Plain = Study.Of("treat");

    [Theory]
    [InlineData("cut(age, c(0, 20.5, 30.5, 99)) + race + married", 922.4273991)]
    [InlineData("race + married + nodegree", 1309.89721)]
    public void Coarsened_and_exact_matching(string formula, double expected) =>
        Plain.WithAdjustment(Adjustment.CoarsenedExact(formula)).WithEstimand(Estimand.Att).MeanDifference("re78")
            .Fit(Lalonde).Difference.Estimate.ShouldBeNear(expected);

    [Fact]
    public void Known_weights()
    {
        Effect difference = Plain.WithAdjustment(Adjustment.KnownWeights("w")).MeanDifference("re78")
            .WithVariance(VarianceMethod.Linearization())
            .Fit(Lalonde.WithColumn("w", row => 1 + (row.Number("educ") % 3))).Difference;

        new[] { difference.Estimate, difference.StandardError }.ShouldBeNear([-542.1081584, 805.9949213]);
    }

    [Fact]
    public void Counts() =>
        Plain.WithAdjustment(Adjustment.None()).CountRate("educ", "age").Fit(Lalonde).Ratio.Estimate
            .ShouldBeNear(1.097486693);

    [Fact]
    public void Three_arms() =>
        Study.Of("rx").WithPropensity("sex + age + node4").WithAdjustment(Adjustment.Weighting())
            .MeanDifference("status").FitArms(StudyData.ReadCsv(Repository.PathOf("data/colon.csv")), "Obs")
            .Effects.Take(2).Select(effect => effect.Estimate).ShouldBeNear([-0.02431397709, -0.13052031338]);
}
