using System.Xml.Linq;
using static PropensityMatching.Tests.Outcomes;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class BaselineTests
{
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());

    private static readonly StudyData Tiny = StudyData.Empty
        .WithColumn("a", [1, 1, 1, 1, 0, 0, 0, 0])
        .WithColumn("x", [1, 2, 4, double.NaN, 10, 20, 30, 40])
        .WithColumn("g", ["u", "v", null, "v", "u", "u", "u", "v"]);

    private static readonly Study Crude = Study.Of("a").WithAdjustment(Adjustment.None());

    // R 4.2.2 under the weights of glm: cov.wt, quantile(type = 2), and svyquantile(qrule = "hf2") of survey 4.1-1.
    [Fact]
    public void Weighted_summaries_agree_with_R()
    {
        IReadOnlyList<BaselineRow> rows =
            Weighted.Adjust(Rotterdam).Baseline(BaselineOptions.Default.WithMedians("pgr")).Rows;
        BaselineRow age = rows.Single(row => row.Column == "age");
        BaselineRow receptors = rows.Single(row => row.Column == "pgr");
        BaselineRow large = rows.Single(row => row.Level == ">50");

        new[] { age.TreatedBefore, age.ControlAfter }.SelectMany(cell => new[] { cell.Mean, cell.StandardDeviation })
            .ShouldBeNear([62.548672566, 9.920683507, 55.15965798, 13.08181516]);
        Quartiles(receptors.ControlBefore).Should().Equal(5, 46, 208);
        Quartiles(receptors.TreatedAfter).Should().Equal(8, 59, 218);
        new[] { large.TreatedBefore.Count, large.TreatedAfter.Count, large.TreatedAfter.Mean }
            .ShouldBeNear([63, 261.86192518320, 0.08693952229]);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    [InlineData(Estimand.Atc)]
    public void Differences_are_those_of_the_balance_table_in_a_survey(Estimand estimand)
    {
        AdjustedSample sample = Sex.WithAdjustment(Adjustment.Weighting()).WithEstimand(estimand).Adjust(Nhanes);

        sample.Baseline().Rows.SelectMany(row => new[] { row.DifferenceBefore, row.DifferenceAfter }).ShouldBeNear(
            sample.Balance.Covariates.SelectMany(
                row => new[] { row.Before.StandardizedDifference, row.After.StandardizedDifference }));
    }

    [Fact]
    public void A_small_table_is_as_worked_by_hand()
    {
        StudyData data = Tiny.WithLabel("x", "Dose", "mg").WithLevelLabels("a", ("1", "Drug"), ("0", "None"));

        Cells(Crude.Adjust(data).Baseline(BaselineOptions.Default.WithColumns("g").WithMedians("x"))).Should().Equal(
            "Characteristic|Drug|None|SMD",
            "Rows|4|4|",
            "g, n (%)|||",
            "u|1 (33.3)|3 (75.0)|-0.772",
            "v|2 (66.7)|1 (25.0)|0.772",
            "Missing|1|0|",
            "Dose (mg), median [quartiles]|2 [1, 4]|25 [15, 35]|-2.466",
            "Missing|1|0|");
    }

    [Fact]
    public void Dropped_rows_count_as_missing_and_in_nothing_else()
    {
        BaselineRow row = Crude.WithPropensity("x").WithMissingValues(MissingValues.DropRows).Adjust(Tiny)
            .Baseline().Rows.Single();

        (row.TreatedBefore.Count, row.TreatedBefore.MissingCount, row.TreatedAfter.MissingCount).Should().Be((3, 1, 0));
    }

    [Fact]
    public void Flags_factors_and_dates_are_told_from_numbers()
    {
        StudyData data = Rotterdam.WithColumn("day", row => new DateOnly((int)row.Number("year"), 1, 1));
        string[] lines = Cells(Weighted.WithPropensity("chemo + factor(year) + age + day").Adjust(data).Baseline());

        lines.Should().ContainMatch("chemo, n (%)|28 (8.3)|552 (20.9)|*")
            .And.ContainMatch("year, n (%)|*")
            .And.ContainMatch("age, mean (SD)|62.5 (9.9)|*")
            .And.ContainMatch("day, median [quartiles]|19??-01-01 [*");
    }

    [Fact]
    public void Users_text_stays_text_in_every_format()
    {
        const string Label = "=1+1 <b>|*x*", Level = "</td>&\"\n";
        StudyData data = Tiny.WithLabel("g", Label).WithLevelLabels("g", ("u", Level));
        BaselineTable table = Crude.Adjust(data).Baseline(BaselineOptions.Default.WithColumns("g"));
        string path = Path.GetTempFileName();
        table.WriteCsv(path);
        string[] csv = File.ReadAllLines(path);
        File.Delete(path);

        Cells(table).Should().Contain($"{Label}, n (%)|||").And.ContainMatch("</td>&\" |1 (33.3)*");
        table.ToMarkdown().Should().Contain(@"=1+1 \<b\>\|\*x\*, n (%)");
        table.ToString().Should().Contain(Label);
        csv.Should().Contain("Characteristic,Treated,Control,SMD").And.ContainMatch("\"'=1+1*");
    }

    [Fact]
    public void Faulty_options_are_refused_by_name()
    {
        AdjustedSample sample = Crude.Adjust(Tiny);

        Refusal<StudyDataException>(() => sample.Baseline(BaselineOptions.Default.WithColumns("xx")), "*'xx'*");
        Refusal<StudyDataException>(
            () => sample.Baseline(BaselineOptions.Default.WithMedians("g")), "*'g' holds text*");
        Refusal<ArgumentException>(() => BaselineOptions.Default.WithMedians("x").WithCategories("x"), "'x'*both*");
    }

    private static double[] Quartiles(BaselineCell cell) => [cell.LowerQuartile, cell.Median, cell.UpperQuartile];

    private static string[] Cells(BaselineTable table) => [.. XElement.Parse($"<div>{table.ToHtml()}</div>")
        .Descendants("tr")
        .Select(row => string.Join('|', row.Elements().Select(cell => cell.Value)))];
}
