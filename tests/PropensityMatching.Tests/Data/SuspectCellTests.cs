namespace PropensityMatching.Tests;

public sealed class SuspectCellTests
{
    [Theory]
    [InlineData(999, new[] { 20, 45, 80, 999, double.NaN })]
    [InlineData(99, new double[] { 18, 40, 65, 99, 99 })]
    [InlineData(99, new double[] { 0, 12, 30, 77, 88, 99 })]
    [InlineData(99.9, new[] { 18.5, 24, 41, 99.9 })]
    [InlineData(999_999, new double[] { 0, 250_000, 999_998, 999_999 })]
    [InlineData(9, new double[] { 1, 2, 2, 9, 9 })]
    [InlineData(-9, new double[] { 0, 50_000, -9 })]
    [InlineData(-999, new[] { -2.5, 3, -999 })]
    [InlineData(double.NaN, new double[] { 18, 60, 91, 99 })]
    [InlineData(double.NaN, new double[] { 95, 96, 97, 98, 99, 99 })]
    [InlineData(double.NaN, new double[] { 0, 1, 2, 3, 9 })]
    [InlineData(double.NaN, new double[] { 1, 3, 5, 7, 9, 9 })]
    [InlineData(double.NaN, new double[] { -9, -9, -6, 0, 8 })]
    [InlineData(double.NaN, new double[] { 999, 999 })]
    public void A_run_of_nines_is_suspect_only_far_from_the_rest(double suspect, double[] values) =>
        RunsOfNines.Find(values).Should().Be(suspect);

    [Fact]
    public void Ordinary_columns_are_seldom_suspect()
    {
        var random = new Random(1);
        double Skewed(double scale) => Math.Floor(-scale * Math.Log(1 - random.NextDouble()));
        double[] scales = [1, 2, 15, 25, 200];

        Enumerable.Range(0, 2000)
            .Count(trial => RunsOfNines.Find([.. Enumerable.Range(0, 100).Select(_ => Skewed(scales[trial % 5]))]) > 0)
            .Should().BeLessThan(4);
    }

    [Fact]
    public void A_factor_s_code_is_no_suspect_but_an_outcome_is()
    {
        StudyData data = CsvText.Read("a,f,y\n1,1,5\n1,99,999\n0,99,1\n0,1,2\n1,1,3\n0,99,4\n");

        Study.Of("a").WithPropensity("factor(f)").WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(data)
            .Warnings.Should().ContainSingle(warning => warning.Code == WarningCode.SuspectValues)
            .Which.Message.Should().Contain("'y' is 999 in 1 row");
    }

    [Fact]
    public void The_parts_and_subgroups_warn_too()
    {
        StudyData data = PublicData.Rotterdam
            .WithColumn("age", row => row.Index < 3 ? 999 : row.Number("age"))
            .WithColumn("sex", row => row.Index % 2 == 0 ? "female" : "Female");
        FollowUp followUp = FollowUp.Of("dtime", "death");

        CoxModel.Of(followUp, "age").WithStrata("sex").Fit(data).Warnings.Select(warning => warning.Code)
            .Should().Contain([WarningCode.SuspectValues, WarningCode.LookAlikeLevels]);
        Study.Of("hormon").WithAdjustment(Adjustment.None()).MeanDifference("death").FitSubgroups(data, by: "sex")
            .Warnings.Should().Contain(warning => warning.Code == WarningCode.LookAlikeLevels);
    }

    [Theory]
    [InlineData("New York", "New  York", true)]
    [InlineData("New York", "new\u00A0york", true)]
    [InlineData("Köln", "KÖ\u200BLN", true)]
    [InlineData("New York", "Newark", false)]
    public void Levels_look_alike_if_only_case_or_spacing_differs(string first, string second, bool areAlike) =>
        (ColumnReview.OfLevels(StudyData.Empty.WithColumn("x", [first, second]).GetColumn("x")) is not null)
            .Should().Be(areAlike);
}
