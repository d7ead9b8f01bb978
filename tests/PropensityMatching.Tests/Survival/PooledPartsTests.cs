using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>The reference values are those of pooled-parts.R.</summary>
public class PooledPartsTests
{
    // In set k, every fifth row from the k-th has the grade and the nodes of another.
    private static readonly StudyData[] Sets =
    [
        .. Enumerable.Range(0, 3).Select(set =>
        {
            int[] sources = [.. Enumerable.Range(0, 600).Select(row => row % 5 == set ? 5 * row % 2982 : 4 * row)];
            StudyData own = Rotterdam.Expand([.. Enumerable.Range(0, 600).Select(row => 4 * row)]);
            StudyData other = Rotterdam.Take(sources);
            return own.WithColumn("grade", other.Numbers("grade")).WithColumn("nodes", other.Numbers("nodes"));
        }),
    ];

    [Fact]
    public void A_Cox_model_is_pooled_by_Rubins_rules()
    {
        PooledCoxResult pooled = CoxModel.Of(Death, "nodes + age").FitImputed(Sets);

        pooled.Coefficients[0].Estimate.ShouldBeNear(0.08706871404);
        pooled.Coefficients[0].StandardError.ShouldBeNear(0.01126801513);
        pooled.Coefficients[0].DegreesOfFreedom.ShouldBeNear(58.21607068, 1e-5);
        pooled.HazardRatios[0].Upper.ShouldBeNear(Math.Exp(pooled.Coefficients[0].Upper));
        pooled.Summary.Effects.Should().Equal(pooled.HazardRatios);
        pooled.Warnings.Codes().Should().NotContain(WarningCode.DoubtfulImputation);
    }

    [Fact]
    public void Terms_that_differ_between_the_sets_are_warned_of_and_a_dropped_one_has_no_estimate()
    {
        PooledCoxResult pooled = CoxModel.Of(Death, "scale(nodes) + age + I(2 * age)").FitImputed(Sets);

        pooled.Warnings.Codes().Should().Contain([WarningCode.DoubtfulImputation, WarningCode.ColumnsDropped]);
        pooled.Coefficients[2].Estimate.Should().Be(double.NaN);
    }

    [Fact]
    public void Curves_and_their_test_are_pooled()
    {
        PooledKaplanMeierResult pooled = KaplanMeier.Of(Death).WithGroups("grade").FitImputed(Sets);

        pooled.Groups[0].At(2000).Survival.ShouldBeNear(0.8417513858);
        pooled.Groups[0].At(2000).StandardError.ShouldBeNear(0.0332988319);
        pooled.LogRankPValue!.Value.ShouldBeNear(0.002884672685);
        pooled.At(2000).Lower.ShouldBeNear(pooled.Results[0].Curve.At(2000).Lower);
        pooled.ToString().Should().Contain("Rubin");
    }

    [Fact]
    public void The_parts_have_a_place_in_a_report_with_or_without_a_study()
    {
        CoxModel cox = CoxModel.Of(Death, "nodes + age + I(2 * age)");
        KaplanMeier curves = KaplanMeier.Of(Death).WithGroups("grade");
        StudyReport report = StudyReport.Of("Parts")
            .WithModel("One <fit>", cox.Fit(Sets[0]))
            .WithModel("Pooled fit", cox.FitImputed(Sets))
            .WithModel("Pooled curves", curves.FitImputed(Sets));
        string ratio = $"{cox.Fit(Sets[0]).HazardRatios[0].Estimate:F2}";

        report.ToHtml().Should()
            .ContainAll("One &lt;fit&gt;", ratio, "dropped", "Rubin", "Log-rank test", "Cox DR", "<svg");
        report.WithOutcome("Age", Study.Of("meno").WithAdjustment(Adjustment.None()).MeanDifference("age").Fit(Sets[0]))
            .ToHtml().Should().ContainAll("Crude effects", "Pooled curves", "Terms were left out of a model");
    }
}
