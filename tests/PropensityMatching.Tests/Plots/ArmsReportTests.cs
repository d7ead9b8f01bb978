namespace PropensityMatching.Tests;

/// <summary>The baseline table, the plots and the report of several arms.</summary>
public class ArmsReportTests
{
    private static readonly StudyData Colon = StudyData.ReadCsv(Repository.PathOf("data/colon.csv"))
        .WithLevelLabels("rx", ("Obs", "Observation"));

    private static readonly FollowUp Death = FollowUp.Of("time", "status");
    private static readonly Study Weighted =
        Study.Of("rx").WithPropensity("sex + age + node4").WithAdjustment(Adjustment.Weighting());

    private static readonly ArmsResult<HazardRatioResult> Hazards = Weighted.HazardRatio(Death).FitArms(Colon, "Obs");

    // The counts are those of R's table(rx, sex).
    [Fact]
    public void The_baseline_has_a_column_for_each_arm_and_the_largest_difference()
    {
        string[] lines = Hazards.Baseline().ToMarkdown().Split('\n');
        string largest = Phrases.Fixed(Hazards.Balance.Covariates[0].Before.StandardizedDifference, 3);

        lines[0].Should()
            .StartWith("| Characteristic | Before adjustment: Observation | Lev | Lev+5FU | Largest SMD |");
        lines.Should().ContainMatch($"| sex, n (%) | 166 (52.7) | 177 (57.1) | 141 (46.4) | {largest} |*");
        Hazards.Baseline().Rows.Should().HaveCount(3 * 3);
    }

    [Fact]
    public void The_plots_show_every_arm_and_every_pair()
    {
        using ScottPlot.Plot curves = Hazards.PlotSurvival();
        using ScottPlot.Plot forest = Hazards.PlotForest(simultaneous: true);
        using ScottPlot.Plot overlap = Hazards.PlotOverlap();

        SurvivalCurve best = Hazards.Between("Lev+5FU", "Obs").Curves.Treated;
        curves.Series("Lev+5FU")[^1].Y.ShouldBeNear(best.At(best.LastTime).Survival);
        forest.Texts().Should().Contain("Lev+5FU vs Observation")
            .And.ContainMatch($"* ({Hazards.Simultaneous()[1].Lower:F2} to *");
        overlap.Texts().Count(text => text.Contains(", among ")).Should().Be(9);
    }

    [Fact]
    public void The_report_accounts_for_every_row_and_compares_every_pair()
    {
        StudyData gappy = Colon.Where("Adults", row => row.Number("age") > 30);
        Study study = Weighted.WithPropensity("age + nodes").WithMissingValues(MissingValues.DropRows);
        ArmsResult<RiskResult> risks = study.Risk(Death, 1826).FitArms(gappy, "Obs");

        var page = new Page(risks.ToHtml());

        page.Flow.Should().HaveCount(4).And.StartWith("In the data (n = 929) Observation 315 · Lev 310 · Lev+5FU 304");
        page.Flow[^1].Should().StartWith($"Analysed (n = {risks.Arms.Sum(arm => arm.Size.RowCount)})");
        page.Rows("Pair").Should().HaveCount(8)
            .And.ContainMatch($"Lev+5FU vs Lev|*|{100 * risks.Effects[2].Estimate:F1} (*");
        page.Methods.Should().Contain("every pair of “Observation”, “Lev” and “Lev+5FU”");
        page.References.Should().ContainMatch("Li F, Li F*");
    }

    [Fact]
    public void A_pooled_result_is_reported_and_does_not_mix_with_two_arms()
    {
        ArmsResult<PooledResult> pooled = Weighted.MeanDifference("status").FitArms([Colon, Colon], "Obs");
        StudyReport report = StudyReport.Of("A study").WithOutcome("Death", pooled);

        new Page(report.ToHtml()).Rows("Arm").Should().Contain("Observation|168/315|168/315");
        report.Invoking(each => each.WithOutcome("One pair", Hazards.Results[0])).Should().Throw<ArgumentException>();
    }
}
