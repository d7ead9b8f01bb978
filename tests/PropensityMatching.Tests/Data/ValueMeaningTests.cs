using System.Data;
using System.Text;
using Microsoft.ML;

namespace PropensityMatching.Tests;

public sealed class ValueMeaningTests
{
    private static readonly Study Unadjusted = Study.Of("a").WithAdjustment(Adjustment.None());
    private static readonly StudyData Races = CaseFile.Read("level-absent.csv");

    [Theory]
    [InlineData(new double[] { 1, 2, 2 }, "*wrong sign*2 - row.Number(\"y\")*")]
    [InlineData(new double[] { 1, 2, 2, 1, 2, 7, 1, 2, 2, 1, 9 }, "*Markers(\"y\", \"7\", \"9\")*wrong sign*")]
    [InlineData(new double[] { 0, 1, 0, 0, 1, 0, -9 }, "*WithMissingMarkers(\"y\", \"-9\")*")]
    [InlineData(new double[] { 0, 1, 1 }, "-")]
    [InlineData(new double[] { 1, 2, 3, 7, 9 }, "-")]
    [InlineData(new double[] { 0, 1, 2 }, "-")]
    public void An_outcome_in_a_questionnaire_s_codes_is_warned_of(double[] answers, string warning) =>
        Unadjusted.MeanDifference("y").Fit(Races.WithColumn("y", row => answers[row.Index % answers.Length]))
            .Warnings.About(WarningCode.SuspectValues).PadRight(1, '-').Should().Match(warning);

    [Theory]
    [InlineData("relevel(race, 'white')")]
    [InlineData("relevel(factor(race), 3)")]
    public void A_subgroup_may_lack_the_reference_level(string term)
    {
        var result = CaseFile.Weighting($"age + {term}").MeanDifference("y").FitSubgroups(Races, "sex");

        result.Effects.Select(effect => effect.Estimate).ShouldBeNear([1.241627, 0.524183]);
        result.Warnings.About(WarningCode.ColumnsDropped).Should().BeEmpty();
    }

    [Fact]
    public void A_filter_that_takes_the_reference_level_is_told_and_a_slip_refused()
    {
        StudyData others = Races.Where(row => row.Text("race") != "white");

        CaseFile.Weighting("relevel(race, 'white')").Adjust(others).Warnings.About(WarningCode.ColumnsDropped)
            .Should().Contain("No row has the reference level");
        CsvText.Refusal(() => CaseFile.Weighting("relevel(race, 'whit')").Adjust(others))
            .Message.Should().Contain("has no level");
    }

    [Fact]
    public void A_flag_that_never_varies_is_counted()
    {
        StudyData data = CaseFile.Read("all-false.csv").WithColumn("adult", _ => 1);

        BaselineTable table = CaseFile.Weighting("age + pregnant + adult").Adjust(data).Baseline();

        table.ToString().Split('\n').Should()
            .ContainMatch("pregnant*0 (0.0)*0 (0.0)*").And.ContainMatch("adult*(100.0)*");
    }

    [Fact]
    public void A_year_format_holds_a_date()
    {
        StudyData data = StudyData.ReadSasTransport(CaseFile.PathOf("mixed-dates.xpt"));

        data.Numbers("exit").Zip(data.Numbers("entry"), (exit, entry) => exit - entry).Average()
            .Should().BeApproximately(216, 0.5);
    }

    [Theory]
    [InlineData("MONNAME QTR WEEKDAY YYQRS WEEKU DEUDFDD NLDATEYM PDJULG E8601DA", 1)]
    [InlineData("DTYEAR DTMONYY E8601DX NLDATMDT FRADFDT", 86_400)]
    public void Formats_that_show_part_of_a_date_are_dates(string formats, double unitsPerDay)
    {
        foreach (string format in formats.Split(' '))
        {
            SasTimeFormats.MeaningOf(format).Should().Be((NumberKind.Date, unitsPerDay), format);
        }

        SasTimeFormats.MeaningOf("YEARGRP").Should().BeNull("it is a user's own format");
    }

    [Fact]
    public void The_advice_on_a_flag_that_is_set_or_blank_works()
    {
        StudyData data = StudyData.ReadSasTransport(CaseFile.PathOf("y-blank.xpt"));
        var risk = Study.Of("t").WithAdjustment(Adjustment.None()).MeanDifference("DTHFL");

        CsvText.Refusal(() => risk.Fit(data)).Message
            .Should().Contain("WithColumn(\"DTHFL\", row => !row.IsMissing(\"DTHFL\"))");
        risk.Fit(data.WithColumn("DTHFL", row => !row.IsMissing("DTHFL"))).RiskRatio.Should().NotBeNull();
    }

    [Fact]
    public void The_advice_on_serial_dates_works()
    {
        StudyData data = CaseFile.Read("date-serial.csv");
        var curve = KaplanMeier.Of(FollowUp.Between("entry", "exit", "died", TimeUnit.Days));
        var origin = new DateOnly(1899, 12, 30);

        CsvText.Refusal(() => curve.Fit(data)).Message.Should().Contain("WithDates(name, new DateOnly(1899, 12, 30))");

        StudyData dated = data.WithDates("entry", origin).WithDates("exit", origin);
        dated.Texts("entry")[0].Should().Be("2020-08-31");
        curve.Fit(dated).Counts.PersonTime.Should().Be(626 + 584 + 674);
        CsvText.Refusal(() => CsvText.Read("day\n20240229\n").WithDates("day", origin))
            .Message.Should().Contain("yyyyMMdd");
    }

    [Fact]
    public void The_encoding_of_an_old_Stata_file_can_be_stated()
    {
        string path = CaseFile.PathOf("gbk.dta");

        StudyData data = StudyData.ReadStata(path, CodePagesEncodingProvider.Instance.GetEncoding("GBK")!);

        data.Texts("sex").Should().Equal("男性", "女性");
        data.LabelOf("sex").Should().Be("性别");
        CsvText.Refusal(() => StudyData.ReadStata(path, Encoding.UTF8)).Message.Should().Contain("not valid utf-8");
    }

    [Fact]
    public void The_encoding_of_a_SAS_file_can_be_stated() =>
        StudyData.ReadSasTransport(StoredFile.PathOf("haven-5.xpt"), null, Encoding.Latin1).Texts("site")[0]
            .Should().Be(Encoding.Latin1.GetString("Zürich"u8));

    [Fact]
    public void A_list_or_a_struct_is_refused_by_column_and_type_when_it_is_used()
    {
        using var table = new DataTable();
        table.Columns.Add("age", typeof(int));
        table.Columns.Add("visits", typeof(List<int>));
        table.Columns.Add("address", typeof(Dictionary<string, object>));
        table.Columns.Add("scan", typeof(Stream));
        table.Rows.Add(40, new List<int> { 1 }, new Dictionary<string, object>(), Stream.Null);

        StudyData data = StudyData.FromDataTable(table);

        data.Numbers("age").Should().Equal(40);
        CsvText.Refusal(() => data.Texts("visits")).Message.Should().Match("*'visits'*List<Int32>*");
        CsvText.Refusal(() => data.Numbers("address")).Message.Should().Match("*'address'*Dictionary<String, Object>*");
        CsvText.Refusal(() => data.Texts("scan")).Message.Should().Match("*'scan'*Stream*");
    }

    [Fact]
    public void A_time_of_day_keeps_its_seconds() =>
        StudyData.Empty.WithColumn("at", new TimeOnly[] { new(8, 30, 15), new(8, 30, 45), new(9, 0) }).Texts("at")
            .Should().Equal("08:30:15", "08:30:45", "09:00:00");

    [Fact]
    public void A_view_s_first_day_of_the_year_1_is_missing() =>
        new MLContext().Data.LoadFromEnumerable<Visit>([new(default), new(new DateTime(2020, 1, 2))]).ToStudyData()
            .Texts("Seen").Should().Equal(null, "2020-01-02");

    [Theory]
    [InlineData("y", 1e200)]
    [InlineData("y", 1e-160)]
    [InlineData("w", 1e152)]
    public void Values_that_cannot_be_squared_are_refused_by_column(string column, double unit)
    {
        StudyData data = Races.WithColumn("w", _ => 1).WithColumn(column, row => unit * row.Number("age"));

        CsvText.Refusal(() => Unadjusted.WithSurvey(SurveyDesign.Of("w")).MeanDifference("y").Fit(data))
            .Column.Should().Be(column);
    }

    [Theory]
    [InlineData("scale(age)", 1e200)]
    [InlineData("scale(age)", 1e-300)]
    [InlineData("rcs(age, 4)", 1e-160)]
    public void A_covariate_may_have_any_unit(string term, double unit)
    {
        double Estimate(StudyData data) => CaseFile.Weighting(term).MeanDifference("y").Fit(data).Difference.Estimate;

        Estimate(Races.WithColumn("age", row => unit * row.Number("age"))).ShouldBeNear(Estimate(Races));
    }

    private sealed record Visit(DateTime Seen);
}
