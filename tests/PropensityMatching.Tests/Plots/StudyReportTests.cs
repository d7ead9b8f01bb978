using static PropensityMatching.Tests.Outcomes;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class StudyReportTests
{
    private static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());
    private static readonly HazardRatioEstimator Hazard = Weighted.HazardRatio(Death);
    private static readonly StudyReport Empty = StudyReport.Of("A study");

    // The crude ratios are those of R's coxph and glm, and the risks 182/339 and 1336/2643.
    [Fact]
    public void Crude_effects_and_counts_stand_beside_the_adjusted_ones()
    {
        var page = new Page(Empty
            .WithOutcome("Death", Hazard.Fit(Rotterdam), Weighted.Rate(Death).Fit(Rotterdam))
            .WithOutcome("Recurrence", Weighted.MeanDifference("recur").Fit(Rotterdam))
            .ToHtml());

        page.Rows("Outcome").Should().HaveCount(8)
            .And.ContainInOrder("Death|159/339|1,113/2,643", "Recurrence|182/339|1,336/2,643")
            .And.ContainMatch("Hazard ratio|||1.51 (*)|0.73 (*")
            .And.ContainMatch("Rate difference per 1,000 units of time|||0.074 (*")
            .And.ContainMatch("Rate ratio|||1.47 (*")
            .And.ContainMatch("Risk difference (% points)|||3.1 (-2.5 to 8.8)|*");
        page.Captions.Should().ContainSingle(caption => caption.Contains("flow of rows"))
            .And.ContainSingle(caption => caption.Contains("Kaplan–Meier estimates"))
            .And.ContainSingle(caption => caption.Contains("effects as ratios"))
            .And.NotContain(caption => caption.Contains("effects as differences"));
        page.Rows("Effect").Select(row => row.Split('|')[0])
            .Should().StartWith(["Death: Hazard ratio", "Recurrence: Risk ratio"]);
        page.References.Should().ContainMatch("VanderWeele*").And.ContainMatch("Cox*")
            .And.ContainMatch("Altman DG (1998)*");
    }

    [Fact]
    public void Results_of_other_rows_get_their_own_flow_and_balance()
    {
        var page = new Page(Empty
            .WithOutcome(
                "Death", Hazard.Fit(Rotterdam), Hazard.Fit(Rotterdam.Where("Older", row => row.Number("age") > 50)))
            .ToHtml());

        page.Flow.Should().ContainMatch("Analysed (n = 2,982)*").And.ContainMatch("Analysed (n = 1,774)*");
        page.Rows("Outcome").Should().ContainMatch("Death (sample 1)|*").And.ContainMatch("Death (sample 2)|*");
    }

    [Fact]
    public void Subgroups_show_all_rows_each_level_the_failures_and_the_test()
    {
        StudyData data = Rotterdam.WithColumn("spread", row => Math.Sign(row.Number("nodes")))
            .WithLabel("meno", "Menopause").WithLevelLabels("meno", ("0", "Before"), ("1", "After"));
        SubgroupResult<HazardRatioResult> byMenopause = Hazard.FitSubgroups(data, "meno");
        var page = new Page(Empty.WithOutcome("Death", Hazard.Fit(data))
            .WithSubgroups("Death", byMenopause).WithSubgroups("Death", Hazard.FitSubgroups(data, "spread")).ToHtml());

        string[] rows = page.Rows("Subgroup");
        rows.Select(row => row.Split('|')[0]).Should().Equal("All", "Menopause", "Before", "After", "spread", "1", "0");
        rows[1].Should().EndWith($"|{Phrases.Fixed(byMenopause.InteractionPValue, 3)}");
        rows[3].Should().Match($"After|*/298|*/1,372|*|{Phrases.Fixed(byMenopause.Effects[1].Estimate, 2)} (*");
        rows[4..].Should().ContainMatch("*|not tested").And.Contain("0|||not fitted");
        page.Warnings.Should().ContainMatch("A subgroup could not be fitted. Death, by spread: Level '0'*");

        using ScottPlot.Plot plot = byMenopause.PlotForest();
        plot.Series("").Select(point => Math.Pow(10, point.X))
            .ShouldBeNear(byMenopause.Effects.Select(effect => effect.Estimate));
        plot.Texts().Should().Contain("Menopause: After").And.ContainMatch("Interaction: p = *");
        new Page(byMenopause.ToHtml()).Flow.Should().HaveCount(6, "alone, each level has its own flow");
    }

    [Fact]
    public void Subgroups_are_not_headed_by_a_result_of_other_rows()
    {
        StudyData older = Rotterdam.Where("Older", row => row.Number("age") > 50);
        Page Report(StudyData whole, StudyData split) => new(Empty
            .WithOutcome("Death", Hazard.Fit(whole))
            .WithSubgroups("Death", Hazard.FitSubgroups(split, "grade"))
            .ToHtml());

        Report(older, older).Rows("Subgroup").Should().ContainMatch("All|*");
        Report(older, Rotterdam).Rows("Subgroup").Should().NotContainMatch("All|*");
        Page page = Report(Rotterdam, older);
        page.Rows("Subgroup").Should().NotContainMatch("All|*");
        page.Text.Should().Contain("Of 2,982 rows in the data, 1,774 were split into levels.")
            .And.Contain("Did not meet the criterion “Older”: 1,208.");
    }

    [Fact]
    public void Subgroups_of_other_rows_or_populations_get_a_table_of_their_own()
    {
        StudyData older = Rotterdam.Where("Older", row => row.Number("age") > 50);
        var page = new Page(Empty
            .WithOutcome("Death", Hazard.Fit(Rotterdam))
            .WithSubgroups("Death", Hazard.FitSubgroups(Rotterdam, "meno"))
            .WithSubgroups("Death", Hazard.FitSubgroups(older, "grade"))
            .WithSubgroups("Death", Weighted.WithEstimand(Estimand.Att).HazardRatio(Death).FitSubgroups(older, "grade"))
            .ToHtml());

        page.Captions.Where(caption => caption.Contains("Table") && caption.Contains("subgroup"))
            .Should().HaveCount(3).And.ContainSingle(caption => caption.Contains("(ATT)"));
    }

    [Fact]
    public void A_pooled_report_counts_the_gaps_and_uses_labels_throughout()
    {
        StudyData data = Rotterdam.Where("Node-positive", row => row.Number("nodes") > 0)
            .Change("pgr", (value, row) => row % 4 == 0 ? double.NaN : value)
            .WithLabel("pgr", "Receptors").WithLabel("hormon", "Therapy").WithLabel("dtime", "Days")
            .WithLabel("death", "Vital status")
            .WithLevelLabels("death", ("1", "dead"));
        FollowUp followUp = Death.WithEvent(1);
        PooledResult pooled = Weighted.WithPropensity("pgr + age").HazardRatio(followUp)
            .FitImputed(Imputation.ChainedEquations(3).WithFollowUp(followUp).Impute(data, "hormon", "pgr", "age"));
        var page = new Page(pooled.ToHtml());

        string[] missing = page.Rows("Characteristic").Single(row => row.Contains("Missing, and imputed")).Split('|');
        missing[1..3].Sum(int.Parse).Should().Be(387);
        page.Flow[1].Should().StartWith("Did not meet the criterion “Node-positive” (n = 1,436)");
        page.Rows("Measure")[0].Should().StartWith($"Hazard ratio|{Phrases.Fixed(pooled.Effects[0].Estimate, 3)}|")
            .And.EndWith(Phrases.Fixed(pooled.FractionOfMissingInformation, 3));
        page.Rows("Effect").Single().Should().Contain($"|{Phrases.Fixed(pooled.EValue!.Estimate, 2)}|");
        page.References.Should().Contain(pooled.References).And.ContainMatch("van Buuren*")
            .And.ContainMatch("White IR*");
        page.Text.Should().Contain("Vital status = dead").And.NotContainAny("pgr", "hormon", "dtime", "death");
    }

    [Fact]
    public void A_criterion_on_an_imputed_column_may_keep_other_rows_in_each_data_set()
    {
        StudyData data = Rotterdam.Change("pgr", (value, row) => row % 4 == 0 ? double.NaN : value);
        IEnumerable<StudyData> positive = Imputation.ChainedEquations(3).Impute(data, "hormon", "pgr", "age", "recur")
            .Select(completed => completed.Where("Receptor-positive", row => row.Number("pgr") > 10));

        var page = new Page(Weighted.WithPropensity("pgr + age").MeanDifference("recur").FitImputed(positive).ToHtml());

        page.Captions.Should().ContainMatch("*differs between the completed data sets*");
        page.Flow.Should().NotContainMatch("Lacked*");
    }

    [Fact]
    public void Pooling_copies_of_one_data_set_keeps_its_E_value_and_its_table()
    {
        PooledResult pooled = Hazard.FitImputed([Rotterdam, Rotterdam]);
        HazardRatioResult single = Hazard.Fit(Rotterdam);

        pooled.EValue!.Estimate.ShouldBeNear(single.EValue.Estimate);
        pooled.Baseline().Rows.Should().Equal(single.Sample.Baseline().Rows);
        pooled.FitCrude().Effects[0].Estimate.ShouldBeNear(single.FitCrude().Effects[0].Estimate);
    }

    [Fact]
    public void A_pooled_E_value_stands_beside_the_ratio_that_it_is_of()
    {
        PooledResult pooled = Weighted.MeanDifference("recur").FitImputed([Rotterdam, Rotterdam]);

        new Page(pooled.ToHtml()).Rows("Effect").Should().ContainSingle()
            .Which.Should().Match($"recur: Risk ratio|*|{Phrases.Fixed(pooled.EValue!.Estimate, 2)}|*");
    }

    [Fact]
    public void Estimates_that_do_not_exist_are_said_not_to()
    {
        var page = new Page(Empty.WithOutcome(
            "Death", Weighted.SurvivalTime(Death, 0.95).Fit(Rotterdam), Weighted.Risk(Death, 30, 1826)
                .Fit(Rotterdam)).ToHtml());

        page.Rows("Outcome").Should().Contain("Difference in 0.95 quantile time|||not reached|not reached")
            .And.Contain("Risk ratio at 30|||no estimate|no estimate");
        page.Text.Should().NotContain("NaN");
    }

    [Fact]
    public void Learned_scores_and_a_callers_statistic_are_reported_and_cited()
    {
        Study learned = Study.Of("treat").WithAdjustment(Adjustment.AugmentedWeighting())
            .WithPropensity(PropensityModel.Lasso("age + educ"))
            .WithPrognostic(PrognosticModel.Flexible("re78", "age + educ"));
        StatisticResult own =
            Training.WithAdjustment(Adjustment.Weighting()).Statistic(weights => weights[0]).WithName("First")
            .WithVariance(VarianceMethod.Bootstrap(20)).Fit(Lalonde);

        new Page(learned.MeanDifference("re78").Fit(Lalonde).ToHtml()).References.Should()
            .ContainMatch("Tibshirani*").And.ContainMatch("Friedman*").And.ContainMatch("Chernozhukov*");
        new Page(own.ToHtml()).Rows("Outcome").Should().StartWith("First|185|429");
    }

    [Fact]
    public void What_cannot_share_a_report_is_refused_by_name()
    {
        StudyReport report = Empty.WithOutcome("Death", Hazard.Fit(Rotterdam));

        Refusal<InvalidOperationException>(() => Empty.ToHtml(), "*no result*WithOutcome*");
        Refusal<ArgumentException>(
            () => report.WithOutcome("Pay", Training.MeanDifference("re78").Fit(Lalonde)), "'Pay'*'treat'*'hormon'*");
        Refusal<ArgumentException>(
            () => report.WithOutcome("Narrow", Hazard.WithConfidenceLevel(0.9).Fit(Rotterdam)), "'Narrow'*90%*");
        Refusal<ArgumentException>(
            () => report.WithOutcome("None", Array.Empty<EffectResult>()), "*'None'*at least one*");
    }

    [Fact]
    public void A_failure_leaves_the_earlier_file()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string[] paths = [Path.Combine(folder.FullName, "report.html"), Path.Combine(folder.FullName, "plot.png")];
        Array.ForEach(paths, path => File.WriteAllText(path, "earlier"));
        HazardRatioResult result = Hazard.Fit(Rotterdam);
        StudyReport faulty =
            Empty.WithOutcome("Death", result).WithBaseline(BaselineOptions.Default.WithColumns("absent"));
        using ScottPlot.Plot plot = result.Sample.PlotWeights();
        plot.RenderManager.RenderFinished += (_, _) => throw new TimeoutException();

        faulty.Invoking(report => report.Write(paths[0])).Should().Throw<StudyDataException>();
        plot.Invoking(figure => figure.Save(paths[1])).Should().Throw<TimeoutException>();

        folder.GetFiles().Select(file => File.ReadAllText(file.FullName)).Should().Equal("earlier", "earlier");
        folder.Delete(recursive: true);
    }

    [Fact]
    public void The_sample_of_a_whole_study_has_at_most_40_lines() =>
        File.ReadAllLines(Repository.PathOf("samples/WholeStudy/Program.cs")).Should().HaveCountLessThanOrEqualTo(40);
}
