namespace PropensityMatching.Tests;

/// <summary>The test of interaction with many levels, and levels that are too small for a score of their own.</summary>
public class ManyLevelsTests
{
    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Weighting());

    [Theory]
    [InlineData(20, 2000)]
    [InlineData(50, 10_000)]
    public void Equal_weights_or_one_imputed_cell_hardly_move_the_p_value(int levels, int rows)
    {
        StudyData drawn = SimulatedCohort.Draw(rows, seed: 1).WithColumn("level", row => (double)(row.Index % levels));
        StudyData data =
            drawn.WithColumn("y", row => row.Number("y") + (0.7 * row.Number("treated") * (row.Index % 2)));
        StudyData[] completed = [data, data.Change("x1", (x, row) => row == 0 ? x + 1 : x)];
        double plain = Math.Log(Weighted.MeanDifference("y").FitSubgroups(data, "level").InteractionPValue);

        Math.Log(Weighted.WithSurvey(SurveyDesign.EqualWeights()).MeanDifference("y")
            .FitSubgroups(data, "level").InteractionPValue).ShouldBeNear(plain, 0.2);
        Math.Log(Weighted.MeanDifference("y").FitSubgroups(completed, "level").InteractionPValue)
            .ShouldBeNear(plain, 0.2);
    }

    [Fact]
    public void A_level_with_an_arm_without_events_is_tested()
    {
        StudyData data = FewEventsTests.Trial(40, 20)
            .WithColumn("late", row => row.Index >= 40 && row.Index % 8 < 4 ? 1.0 : 0);

        SubgroupResult<HazardRatioResult> result =
            Study.Of("a").WithAdjustment(Adjustment.None()).HazardRatio("time", "y").FitSubgroups(data, "late");

        result.Effects[1].Upper.Should().Be(double.PositiveInfinity);
        result.InteractionPValue.Should().BeInRange(0.01, 0.2);
    }

    [Fact]
    public void Small_levels_are_fitted_on_the_whole_samples_score()
    {
        StudyData data =
            SimulatedCohort.Draw(600, seed: 1).WithColumn("size", row => row.Index < 24 ? "small" : "large");
        Study study = Weighted.WithPropensity($"size + {SimulatedCohort.Covariates} + x1:x2 + x3:x4");
        StudyData scored = data.WithColumn("fitted", study.Adjust(data).Scores).Where(row => row.Index < 24);
        MeanDifferenceEstimator estimator = study.MeanDifference("y");

        SubgroupResult<MeanDifferenceResult> result = estimator.FitSubgroupsOnWholeScore(data, "size");

        estimator.FitSubgroups(data, "size").Failures.Should().ContainSingle();
        result.Levels.Should().BeEquivalentTo("large", "small");
        Effect small = result.Effects[result.Levels.ToList().IndexOf("small")];
        small.Estimate.ShouldBeNear(
            study.WithPropensity(PropensityModel.Known("fitted")).MeanDifference("y").Fit(scored).Difference.Estimate);
        result.Results[0].Sample.Balance.Covariates.Should().Contain(covariate => covariate.Name == "x6");
        estimator.FitSubgroupsOnWholeScore([data, data], "size").InteractionPValue
            .ShouldBeNear(result.InteractionPValue);
    }

    [Fact]
    public void The_whole_samples_score_must_know_the_levels() =>
        Assert.Throws<InvalidOperationException>(() =>
            Weighted.MeanDifference("y").FitSubgroupsOnWholeScore(SimulatedCohort.Draw(200, seed: 1), "stratum"))
            .Message.Should().Contain("Add 'stratum'");
}
