using static PropensityMatching.Tests.TrialData;

namespace PropensityMatching.Tests;

public class RepeatedRowTests
{
    private static readonly FollowUp Death = FollowUp.Of("stop", "died").WithEntry("start");
    private static readonly Study Weighted =
        Study.Of("a").WithPropensity("age + sex").WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Intervals_of_one_follow_up_are_found_whatever_the_id_is_called()
    {
        StudyData data = Without("id", TrialData.Case("start-stop").WithColumn("key", row => row.Number("id")));
        Study clustered = Weighted.WithSurvey(SurveyDesign.EqualWeights().WithClusters("key"));

        MessageOf(Weighted.Risk(Death, 3).Fit(data).Warnings).Should()
            .Match("*intervals of one follow-up*WithPersons*");
        MessageOf(clustered.Risk(Death, 3).Fit(data.Shuffled()).Warnings).Should().Contain("intervals");
        MessageOf(KaplanMeier.Of(Death).Fit(data).Warnings).Should().Contain("intervals");
        MessageOf(Weighted.WithPersons("key").Risk(FollowUp.Of("stop", "died"), 3).Fit(data).Warnings)
            .Should().Contain("WithEntry");
    }

    [Fact]
    public void Stacked_imputations_are_found_with_or_without_their_columns()
    {
        StudyData stacked = TrialData.Case("stacked");
        MeanDifferenceEstimator mean = Weighted.WithPropensity("age + sex + bmi").MeanDifference("y");

        MessageOf(mean.Fit(stacked).Warnings).Should().Match("*'.imp'*5 sets*FitImputed*");
        MessageOf(mean.Fit(Without(".imp", stacked)).Warnings).Should().Match("*'.id'*FitImputed*");
        MessageOf(mean.Fit(Without(".id", Without(".imp", stacked))).Warnings).Should().Match("*sets of 5*FitImputed*");
    }

    [Theory]
    [InlineData(300, 0.001)]
    [InlineData(300, 2.0)]
    [InlineData(20_000, 0.001)]
    [InlineData(20_000, 1.0)]
    public void Rows_that_come_twice_are_found_and_independent_ones_pass_however_coarse(int rows, double grain)
    {
        var random = new RandomStream(seed: rows, stream: 0);
        double[] Draw(double step) => [.. new int[rows].Select(_ => Math.Floor(random.NextNormal() / step))];
        StudyData data = SurvivalData.Table(
            ("a", [.. Draw(9).Select(Math.Abs)]), ("sex", Draw(9)), ("age", Draw(grain)), ("y", Draw(grain)));
        MeanDifferenceEstimator mean = Weighted.MeanDifference("y");

        mean.Fit(data).Warnings.Codes().Should().NotContain(WarningCode.RepeatedRows);
        MessageOf(mean.Fit(data.Expand([.. Enumerable.Range(0, 2 * rows).Select(row => row % rows)])).Warnings)
            .Should().Contain("sets of 2");
    }

    [Fact]
    public void Ever_transplanted_has_the_mark_of_immortal_time_in_every_survival_effect()
    {
        IReadOnlyList<double> ids = Heart.Numbers("id");
        StudyData ever = Heart.Expand([.. Heart.RowsWhere(row => row + 1 == ids.Count || ids[row + 1] != ids[row])]);
        Study study =
            Study.Of("transplant").WithPropensity("age + year + surgery").WithAdjustment(Adjustment.Weighting());
        var death = FollowUp.Of("stop", "event");
        IReadOnlyList<StudyWarning>[] all =
        [
            study.HazardRatio(death).Fit(ever).Warnings,
            study.RestrictedMean(death, 365).Fit(ever).Warnings,
            study.Risk(death, 365).Fit(ever).Warnings,
            study.Rate(death).Fit(ever).Warnings,
            study.SurvivalTime(death, 0.5).Fit(ever).Warnings,
            KaplanMeier.Of(death).WithGroups("transplant").Fit(ever).Warnings,
        ];

        all.Should().AllSatisfy(warnings => warnings.Should().ContainSingle(warning =>
            warning.Code == WarningCode.ImmortalTime && warning.Message.Contains("time zero")));
        study.HazardRatio(Waiting).Fit(Heart).Warnings.Codes().Should().NotContain(WarningCode.ImmortalTime);
    }

    private static StudyData Without(string name, StudyData data) =>
        StudyData.Of([.. data.AllColumns.Where(column => column.Name != name)]);

    private static string MessageOf(IReadOnlyList<StudyWarning> warnings) =>
        warnings.Single(warning => warning.Code == WarningCode.RepeatedRows).Message;
}
