using System.Text.Json;

namespace PropensityMatching.Tests;

public class SubgroupTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(600, seed: 1)
        .WithColumn("group", Enumerable.Range(0, 600).Select(row => row < 250 ? "a" : "b"));

    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Each_level_is_the_whole_analysis_of_its_rows()
    {
        HazardRatioEstimator estimator = Study.Of("treated").WithPropensity("x1 + x2").HazardRatio("time", "status");

        SubgroupResult<HazardRatioResult> result = estimator.FitSubgroups(Data, by: "group");

        result.Levels.Should().Equal("a", "b");
        result.Results[1].Effects.Should().Equal(estimator.Fit(Data.Where(row => row.Text("group") == "b")).Effects);
        (Effect a, Effect b) = (result.Results[0].LogHazardRatio, result.Results[1].LogHazardRatio);
        result.InteractionStatistic.ShouldBeNear(
            Math.Pow(a.Estimate - b.Estimate, 2) / (Math.Pow(a.StandardError, 2) + Math.Pow(b.StandardError, 2)));
    }

    // R 4.2.2: t.test(c(1, 2, 4, 7), c(3, 9, 10, 14, 20, 21)).
    [Fact]
    public void Two_independent_levels_give_Welchs_test()
    {
        EffectResult fit = Weighted.MeanDifference("y").Fit(Data);
        LevelFit Level(params double[] values)
        {
            (double mean, double scale) = Standardization.Of(values);
            double error = 1 / (scale * Math.Sqrt(values.Length));
            var effect = new Effect { Estimate = mean, StandardError = error, DegreesOfFreedom = values.Length - 1 };
            return new LevelFit([effect], effect, [fit], []);
        }

        InteractionTest.Of([Level(1, 2, 4, 7), Level(3, 9, 10, 14, 20, 21)], []).PValue.ShouldBeNear(0.020478672);
    }

    // R 4.2.2, survey 4.1.1: regTermTest(svyglm(HI_CHOL ~ female * agecat, design), ~female:agecat, df = Inf).
    [Fact]
    public void Levels_of_a_survey_have_the_designs_covariance() =>
        PublicData.Sex.WithAdjustment(Adjustment.None()).MeanDifference("HI_CHOL").WithVariance(VarianceMethod.Robust())
            .FitSubgroups(PublicData.Nhanes, by: "agecat").InteractionStatistic.ShouldBeNear(34.234133172);

    [Fact]
    public void Replicates_stay_in_step_when_a_level_lacks_a_stratum()
    {
        StudyData data = Data.Where(row => row.Text("group") == "b" || row.Number("stratum") > 1);
        MeanDifferenceEstimator estimator = Weighted
            .WithSurvey(SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster")).MeanDifference("y");
        double Statistic(VarianceMethod method) =>
            estimator.WithVariance(method).FitSubgroups(data, by: "group").InteractionStatistic;

        Statistic(VarianceMethod.RaoWuBootstrap(400))
            .ShouldBeNear(Statistic(VarianceMethod.Jackknife()), relative: 0.2);
    }

    [Fact]
    public void A_level_that_cannot_be_fitted_is_reported_and_the_others_go_on()
    {
        StudyData data = Data.WithColumn(
            "group", row => row.Index < 20 && row.Number("treated") == 1 ? "all treated" : row.Text("group"));

        SubgroupResult<MeanDifferenceResult> result = Weighted.MeanDifference("y").FitSubgroups(data, by: "group");

        result.Levels.Should().Equal("a", "b");
        result.Failures.Should().ContainSingle().Which.Reason.Should().Contain("must have two arms");
        result.InteractionPValue.Should().BeInRange(0, 1);
        result.ToString().Should().ContainAll("Level 'all treated'", "Wald test");
        result.Should().Be(Weighted.MeanDifference("y").FitSubgroups(data, by: "group"));
        JsonSerializer.Serialize(result).Should().Contain("\"Difference\"");
    }

    [Fact]
    public void Progress_counts_the_levels_or_the_data_sets()
    {
        MeanDifferenceEstimator estimator = Weighted.MeanDifference("y");
        StudyData[] completed = [Data, Data.Change("y", (y, _) => y + 1), Data.Change("y", (y, _) => 2 * y)];

        Reported(progress => estimator.FitSubgroups(Data, "group", progress, default)).Should().Equal("1/2", "2/2");
        Reported(progress => estimator.FitSubgroups(completed, "group", progress, default))
            .Should().Equal("1/2", "2/2");
        Reported(progress => estimator.FitImputed(completed, progress, default)).Should().Equal("1/3", "2/3", "3/3");
        estimator.FitImputed(completed, default).Results.Should().HaveCount(3);
    }

    [Fact]
    public void Without_errors_there_is_no_test_and_a_warning_says_so()
    {
        SubgroupResult<MeanDifferenceResult> result =
            Weighted.MeanDifference("y").WithVariance(VarianceMethod.None()).FitSubgroups(Data, by: "group");

        result.InteractionPValue.Should().Be(double.NaN);
        result.Warnings.Should().Contain(warning => warning.Code == WarningCode.NoInteractionTest);
    }

    [Fact]
    public void Rows_without_a_level_follow_the_policy_for_missing_values()
    {
        StudyData data = Data.WithColumn("group", row => row.Index % 6 == 0 ? null : row.Text("group"));
        SubgroupResult<MeanDifferenceResult> Fit(MissingValues policy) =>
            Weighted.WithMissingValues(policy, "group").MeanDifference("y").FitSubgroups(data, by: "group");
        Action refuse = () => Fit(MissingValues.Refuse);

        Fit(MissingValues.OwnCategory).Levels.Should().Equal("a", "b", "(missing)");
        Fit(MissingValues.DropRows).Warnings.Should().Contain(warning => warning.Message.Contains("100 rows of 600"));
        refuse.Should().Throw<StudyDataException>().WithMessage("Column 'group' is missing*");
    }

    [Theory]
    [InlineData("treated", "y", "*treatment or an outcome*")]
    [InlineData("x1", "y", "*has 600 levels*")]
    [InlineData("group", "gappy", "*'gappy' is missing in row 400*")]
    public void A_fault_of_the_whole_data_stops_the_analysis(string by, string outcome, string message)
    {
        StudyData data = Data.WithColumn("gappy", row => row.Index == 399 ? double.NaN : row.Number("y"));

        Weighted.MeanDifference(outcome).Invoking(estimator => estimator.FitSubgroups(data, by))
            .Should().Throw<StudyDataException>().WithMessage(message);
    }

    [Fact]
    public void After_imputation_two_levels_differ_as_Rubins_rules_say()
    {
        StudyData gappy = Data.Change("x1", (x, row) => row % 3 == 0 ? double.NaN : x);
        IReadOnlyList<StudyData> completed =
            Imputation.ChainedEquations(5).Impute(gappy, "treated", "y", "x1", "x2", "group");
        MeanDifferenceEstimator estimator = Weighted.MeanDifference("y");

        SubgroupResult<PooledResult> result = estimator.FitSubgroups(completed, by: "group");

        IEnumerable<Effect> differences =
            from data in completed
            let levels = estimator.FitSubgroups(data, "group").Effects
            select levels[0] with
            {
                Estimate = levels[0].Estimate - levels[1].Estimate,
                StandardError = double.Hypot(levels[0].StandardError, levels[1].StandardError),
            };
        Effect pooled = new RubinsRules([.. differences]).ToEffect(0.95, Alternative.TwoSided);
        result.InteractionStatistic.ShouldBeNear(Math.Pow(pooled.Estimate / pooled.StandardError, 2));
    }

    [Fact]
    public void Only_the_dropped_terms_of_the_subgroups_own_column_go_unreported()
    {
        StudyData data = Data.WithColumn("late", Enumerable.Range(0, 600).Select(row => row < 250 ? 0.0 : 1))
            .WithColumn("copy", Data.Numbers("x1"));
        IEnumerable<StudyWarning> Dropped(string formula) =>
            Weighted.WithPropensity(formula).MeanDifference("y").FitSubgroups(data, by: "late")
                .Warnings.Where(warning => warning.Code == WarningCode.ColumnsDropped);

        Dropped("x1 * Late + x2").Should().BeEmpty();
        Dropped("x1 + late + copy").Should().ContainSingle()
            .Which.Message.Should().Contain("copy").And.NotContain("late");
    }

    private static List<string> Reported(Action<IProgress<ReplicateProgress>> fit)
    {
        var reports = new Reports();
        fit(reports);
        return reports;
    }

    private sealed class Reports : List<string>, IProgress<ReplicateProgress>
    {
        public void Report(ReplicateProgress value) => Add($"{value.Completed}/{value.Total}");
    }
}
