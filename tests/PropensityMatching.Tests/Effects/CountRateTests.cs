namespace PropensityMatching.Tests;

public class CountRateTests
{
    private static readonly StudyData Cgd = StudyData.ReadCsv(Repository.PathOf("data/cgd.csv"));

    private static readonly Study Interferon = Study.Of("treat")
        .WithTreatedValue("rIFN-g")
        .WithPropensity("sex + age + inherit + propylac")
        .WithAdjustment(Adjustment.Weighting());

    private static readonly CountRateEstimator Infections = Interferon.CountRate(count: "infections", exposure: "days");

    // A direct evaluation in R 4.2.2 of the weighted rates and their influence terms, with the score's equations.
    [Fact]
    public void The_ratio_and_its_error_are_those_of_R()
    {
        Effect ratio = Infections.WithVariance(VarianceMethod.Linearization()).Fit(Cgd).Ratio;

        ratio.Estimate.ShouldBeNear(0.38211718687);
        (ratio.StandardError / ratio.Estimate).ShouldBeNear(0.30802609985, 0.01);
    }

    [Fact]
    public void A_unit_scales_the_rates_and_leaves_the_ratio()
    {
        CountRateResult daily = Infections.Fit(Cgd);
        CountRateResult yearly = Infections.WithRatesPer(365.25).Fit(Cgd);

        yearly.Difference.Lower.ShouldBeNear(365.25 * daily.Difference.Lower);
        yearly.Treated.Upper.ShouldBeNear(365.25 * daily.Treated.Upper);
        yearly.Ratio.Upper.ShouldBeNear(daily.Ratio.Upper);
        (yearly.TreatedEvents, yearly.ControlEvents).Should().Be((20, 56));
    }

    [Fact]
    public void Counts_of_zero_and_one_give_the_rate_of_a_follow_up()
    {
        Study study = PublicData.Hormone.WithAdjustment(Adjustment.Weighting());

        Effect counted = study.CountRate("death", "dtime").Fit(PublicData.Rotterdam).Ratio;
        Effect followed = study.Rate(FollowUp.Of("dtime", "death")).Fit(PublicData.Rotterdam).Ratio;

        new[] { counted.Estimate, counted.Lower }.ShouldBeNear([followed.Estimate, followed.Lower]);
    }

    [Fact]
    public void It_is_pooled_and_fitted_in_subgroups()
    {
        Infections.FitImputed([Cgd, Cgd]).Effects[1].Estimate.ShouldBeNear(0.38211718687);
        Infections.FitSubgroups(Cgd, "inherit").InteractionPValue.Should().BeInRange(0.05, 1);
    }

    [Theory]
    [InlineData("infections", -1)]
    [InlineData("days", 0)]
    public void An_impossible_value_is_refused_by_name(string column, double value) =>
        Assert.Throws<StudyDataException>(() =>
            Infections.Fit(Cgd.Change(column, (old, row) => row == 3 ? value : old)))
            .Message.Should().Contain($"'{column}'");

    [Fact]
    public void A_status_that_holds_counts_points_to_it() =>
        Assert.Throws<StudyDataException>(() => Interferon.Rate(FollowUp.Of("days", "infections")).Fit(Cgd))
            .Message.Should().Contain("Study.CountRate");
}
