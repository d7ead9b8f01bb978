using System.Text.Json;

namespace PropensityMatching.Tests;

public class PoolingTests
{
    // A caller's completed data: every fifth outcome is taken from another row.
    private static readonly StudyData[] Completed =
    [
        .. from set in Enumerable.Range(1, 5)
           let earnings = PublicData.Lalonde.Numbers("re78")
           let data = PublicData.Lalonde.Change(
               "re78", (y, row) => row % 5 == 0 ? earnings[(row + (37 * set)) % 614] : y)
           select data.WithColumn("work", data.Numbers("re78").Select(y => y > 0)),
    ];

    private static readonly Study Unadjusted =
        Study.Of("treat").WithAdjustment(Adjustment.None()).WithSurvey(SurveyDesign.EqualWeights());

    private static PooledResult Pool(string outcome) =>
        Unadjusted.MeanDifference(outcome).WithVariance(VarianceMethod.Robust()).FitImputed(Completed);

    // R 4.2.2, mice 3.15.0, survey 4.1.1: pool(as.mira(fits), dfcom = 613) of svyglm(re78 ~ treat, svydesign(~1)).
    [Fact]
    public void A_difference_agrees_with_mice()
    {
        PooledResult pooled = Pool("re78");

        Effect effect = pooled.Effects[0];
        new[] { effect.Estimate, effect.StandardError, effect.DegreesOfFreedom, effect.PValue, effect.Lower }
            .ShouldBeNear([113.76825091, 865.02554877, 33.72364243, 0.89614540119, -1644.7059541]);
        pooled.FractionOfMissingInformation.ShouldBeNear(0.36640491571);
        pooled.Effects[1].PValue.Should().Be(double.NaN);
    }

    // The same, of svyglm(work ~ treat, family = quasibinomial).
    [Fact]
    public void A_ratio_agrees_with_mice_on_the_log_scale()
    {
        PooledResult pooled = Pool("work");

        Effect odds = pooled.Effects.Single(effect => effect.Name == "Odds ratio");
        new[] { odds.Estimate, odds.Lower, odds.Upper }.Select(ratio => Math.Log(ratio))
            .ShouldBeNear([0.17011682706, -0.28672094733, 0.62695460144], relative: 1e-5);
        pooled.FractionsOfMissingInformation[2].ShouldBeNear(0.1640921899, relative: 1e-5);
    }

    [Fact]
    public void Identical_data_sets_give_back_the_one_fit()
    {
        HazardRatioEstimator estimator = PublicData.Hormone.WithAdjustment(Adjustment.None())
            .HazardRatio("dtime", "death").WithAlternative(Alternative.Greater).WithConfidenceLevel(0.9);
        HazardRatioResult single = estimator.Fit(PublicData.Rotterdam);

        PooledResult pooled = estimator.FitImputed([PublicData.Rotterdam, PublicData.Rotterdam]);

        pooled.Effects[0].Lower.ShouldBeNear(single.Effects[0].Lower, relative: 1e-4);
        pooled.Effects[0].Upper.Should().Be(double.PositiveInfinity);
        pooled.Balance.Should().Be(single.Sample.Balance);
        pooled.Warnings[0].Message.Should().Contain("data sets are the same");
        pooled.Warnings.Skip(1).Should().BeEquivalentTo(single.Warnings);
    }

    [Fact]
    public void A_pooled_result_is_a_value_that_prints_and_serializes()
    {
        PooledResult pooled = Pool("re78");

        pooled.Should().Be(Pool("re78")).And.NotBe(Pool("work"));
        pooled.ToString().Should().ContainAll("5 data sets", "Missing information", "0.366");
        JsonSerializer.Serialize(pooled).Should().Contain("FractionOfMissingInformation").And.NotContain("Results");
    }

    [Fact]
    public void An_imputation_that_left_out_the_outcome_is_reported()
    {
        StudyData gappy = PublicData.Lalonde.Change("age", (age, row) => row % 7 == 0 ? double.NaN : age);
        IEnumerable<StudyWarning> Warnings(params string[] columns) =>
            Study.Of("treat").WithPropensity("age").MeanDifference("re78")
                .FitImputed(Imputation.ChainedEquations(2).Impute(gappy, columns))
                .Warnings.Where(warning => warning.Code == WarningCode.ImputationOmitsColumn);

        Warnings("treat", "age").Should().ContainSingle().Which.Message.Should().Contain("'re78'");
        Warnings("treat", "age", "re78").Should().BeEmpty();
    }

    [Fact]
    public void A_data_set_that_cannot_be_fitted_stops_the_pooling_and_is_named()
    {
        MeanDifferenceEstimator estimator = Unadjusted.MeanDifference("re78");
        StudyData gappy = Completed[0].Change("re78", (y, row) => row == 2 ? double.NaN : y);

        estimator.Invoking(fit => fit.FitImputed([Completed[0], gappy]))
            .Should().Throw<StudyDataException>().WithMessage("In completed data set 2: Column 're78' is missing*");
        estimator.Invoking(fit => fit.FitImputed([Completed[0]])).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void Imbalance_is_reported_if_half_of_the_data_sets_show_it()
    {
        StudyData balanced = SimulatedCohort.Draw(1000, seed: 1);
        StudyData shifted = balanced.WithColumn("x6", row => row.Number("x6") + row.Number("treated"));
        MeanDifferenceEstimator estimator = Study.Of("treated").WithPropensity("x1 + x2").WithBalance("x6")
            .WithAdjustment(Adjustment.Weighting()).MeanDifference("y");

        estimator.FitImputed([balanced, shifted, shifted])
            .Warnings.ShouldWarn(WarningCode.PoorBalance, "In 2 of 3*'x6'*");
        estimator.FitImputed([balanced, balanced, shifted]).Warnings.ShouldNotWarn(WarningCode.PoorBalance);
    }
}
