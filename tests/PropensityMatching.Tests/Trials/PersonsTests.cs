using static PropensityMatching.Tests.TrialData;

namespace PropensityMatching.Tests;

public class PersonsTests
{
    private static readonly StudyData Intervals = TrialData.Case("start-stop");
    private static readonly FollowUp Death = FollowUp.Of("stop", "died").WithEntry("start");
    private static readonly Study Rows =
        Study.Of("a").WithPropensity("age + sex").WithAdjustment(Adjustment.Weighting());
    private static readonly Study People = Rows.WithPersons("id");

    public static TheoryData<int> Matchings => [0, 1, 2, 3];

    [Fact]
    public void Consecutive_rows_are_one_follow_up_with_the_covariates_of_the_first()
    {
        StudyData drifting = Intervals.WithColumn("age", row => row.Number("start") == 0 ? row.Number("age") : null);
        IReadOnlyList<double> ids = Intervals.Numbers("id");
        StudyData whole =
            Intervals.Take([.. Intervals.RowsWhere(row => row + 1 == ids.Count || ids[row + 1] != ids[row])]);
        Effect expected = People.Risk(FollowUp.Of("stop", "died"), 3).Fit(whole).Differences[0];

        RiskResult joined = People.Risk(Death, 3).Fit(drifting.Shuffled());

        // R 4.2.2: glm and a weighted survfit, on a row for each person.
        joined.Differences[0].Estimate.ShouldBeNear(-0.4662837);
        joined.Differences[0].StandardError.ShouldBeNear(expected.StandardError);
        joined.Differences[0].Lower.ShouldBeNear(expected.Lower);
        joined.Warnings.Should().BeEmpty();
        joined.Sample.Rows.Count(row => row.Status == RowStatus.Continuation).Should().Be(425);
        joined.Sample.Flow().Steps[^1].Count.Should().Be(150);
    }

    [Fact]
    public void Other_repeated_rows_are_a_cluster()
    {
        Study clustered = Rows.WithSurvey(SurveyDesign.EqualWeights().WithClusters("id"));

        People.MeanDifference("stop").Fit(Intervals).Difference
            .Should().Be(clustered.MeanDifference("stop").Fit(Intervals).Difference);
    }

    [Theory]
    [MemberData(nameof(Matchings))]
    public void No_row_is_matched_within_its_own_person(int kind)
    {
        Adjustment[] adjustments =
        [
            Adjustment.NearestNeighbor(),
            Adjustment.CovariateMatching("age + year", 1),
            Adjustment.GreedyPairs(),
            Adjustment.OptimalPairs(),
        ];
        Study study = Study.Of("transplant")
            .WithPropensity("age + year")
            .WithAdjustment(adjustments[kind])
            .WithEstimand(Estimand.Att);
        IReadOnlyList<double> ids = Heart.Numbers("id");
        int OwnMatches(AdjustedSample sample) =>
            Enumerable.Range(0, ids.Count).Sum(row => sample.MatchesOf(row).Count(match => ids[match] == ids[row]));

        AdjustedSample barred = study.WithPersons("id").Adjust(Heart);

        OwnMatches(study.Adjust(Heart)).Should().Be(69);
        OwnMatches(barred).Should().Be(0);
        barred.Matching!.MatchedRows.Should().Be(69);
    }

    [Fact]
    public void The_match_is_the_nearest_row_of_another_person()
    {
        AdjustedSample sample = Study.Of("transplant").WithPropensity("age + year").WithPersons("id").Adjust(Heart);
        IReadOnlyList<double> ids = Heart.Numbers("id");

        foreach (SampleRow row in sample.Rows)
        {
            double nearest = sample.Rows
                .Where(other => other.IsTreated != row.IsTreated && ids[other.Index] != ids[row.Index])
                .Min(other => Math.Abs(other.Score - row.Score));
            Math.Abs(sample.Scores[sample.MatchesOf(row.Index)[0]] - row.Score).Should()
                .BeApproximately(nearest, 1e-12);
        }
    }

    [Fact]
    public void Clusters_that_are_follow_ups_in_pieces_bar_such_matches_too()
    {
        HazardRatioResult result = Study.Of("transplant")
            .WithPropensity("age + year")
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters("id"))
            .HazardRatio(Waiting)
            .Fit(Heart);
        IReadOnlyList<double> ids = Heart.Numbers("id");

        result.Sample.Rows.Should()
            .OnlyContain(row => result.Sample.MatchesOf(row.Index).All(match => ids[match] != ids[row.Index]));
        result.Warnings.Codes().Should().Contain(WarningCode.RepeatedRows);
    }

    [Fact]
    public void Faults_in_a_follow_up_are_refused_by_person()
    {
        static string Refusal(Func<object> fit) => Assert.Throws<StudyDataException>(fit).Message;
        RiskEstimator risk = People.Risk(Death, 3);

        Refusal(() => Study.Of("transplant").WithPropensity("age").WithPersons("id").HazardRatio(Waiting).Fit(Heart))
            .Should().Match("*'transplant' changes during follow-up for person '3'*TargetTrial*");
        Refusal(() => risk.Fit(Intervals.WithCell("died", 0, 1))).Should().Match("*after an event for person '1'*");
        Refusal(() => risk.Fit(Intervals.WithCell("start", 2, 1.5))).Should()
            .Match("*within another row's*person '1'*");
        Refusal(() => risk.Fit(Intervals.WithCell("id", 2, double.NaN))).Should().Contain("needs a person");
        Refusal(
            () => People.WithSurvey(SurveyDesign.EqualWeights().WithClusters("start")).Risk(Death, 3).Fit(Intervals))
            .Should().Match("*'start' changes for person '1'*");
        StudyData marked = Intervals.WithColumn("late", row => row.Number("start") > 0);
        Assert.Throws<EstimationException>(() => risk.FitSubgroups(marked, "late"))
            .Message.Should().Contain("whole follow-ups");
    }

    [Fact]
    public void A_sample_serves_only_the_follow_up_that_joined_its_rows()
    {
        RiskResult risk = People.Risk(Death, 3).Fit(Intervals);

        People.HazardRatio(Death).Fit(risk.Sample).HazardRatio.Should()
            .Be(People.HazardRatio(Death).Fit(Intervals).HazardRatio);
        Assert.Throws<InvalidOperationException>(() => People.Risk(Death, 3).Fit(People.Adjust(Intervals)));
        Assert.Throws<InvalidOperationException>(() => People.MeanDifference("stop").Fit(risk.Sample));
    }

    [Fact]
    public void Subgroups_hold_whole_follow_ups()
    {
        RiskEstimator risk = People.WithPropensity("age").Risk(Death, 3);

        risk.FitSubgroups(Intervals, "sex").Results[1].Differences[0].Estimate
            .ShouldBeNear(risk.Fit(Intervals.Where(row => row.Number("sex") == 1)).Differences[0].Estimate);
    }
}
