using ScottPlot;
using static PropensityMatching.Tests.Outcomes;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class CurvePlotTests
{
    private static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    private static readonly FollowUp Progression = FollowUp.Of("time", "cause").WithEvent(1).WithCompetingEvents(2);
    private static readonly StudyData Mgus = StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv"));
    private static readonly Study BySex =
        Study.Of("sex").WithTreatedValue("M").WithPropensity("age").WithAdjustment(Adjustment.Weighting());

    // R's survival 3.5-3: summary(survfit(…), times)$n.risk, as in from-r-study.R.
    [Fact]
    public void Numbers_at_risk_are_those_of_R_and_follow_the_ticks()
    {
        using Plot plot = KaplanMeier.Of(Death).WithGroups("hormon")
            .Fit(Rotterdam.WithLabel("hormon", "Therapy").WithLevelLabels("hormon", ("0", "no"), ("1", "yes")))
            .PlotSurvival();
        plot.Axes.Bottom.SetTicks([0, 2000, 4000, 6000], ["a", "b", "c", "d"]);
        string AtRisk() => string.Join('|', plot.Texts().SkipWhile(text => text != "Number at risk"));

        AtRisk().Should().StartWith("Number at risk|Therapy: no|2,643|1,792|400|13|Therapy: yes|339|170|14|1|");
        plot.Axes.SetLimitsX(1000, 5000);
        AtRisk().Should().StartWith("Number at risk|Therapy: no|1,792|400|Therapy: yes|170|14|");
    }

    [Fact]
    public void After_matching_only_the_matched_rows_are_at_risk() =>
        Hormone.WithAdjustment(Adjustment.GreedyPairs()).Rate(Death).Fit(Rotterdam).PlotSurvival().Texts()
            .SkipWhile(text => text != "Number at risk")
            .Should().ContainInConsecutiveOrder("Control (hormon = 0)", "339");

    [Fact]
    public void Competing_events_are_drawn_as_an_incidence_whichever_plot_is_asked_for()
    {
        RiskResult result = BySex.Risk(Progression, 120).Fit(Mgus);
        using Plot plot = result.PlotSurvival();

        Array.FindLast(plot.Series("Treated"), step => step.X <= 120).Y
            .Should().BeApproximately(result.Treated[0].Estimate, 0.001);
        plot.Series("Control").Should().Equal(result.PlotIncidence().Series("Control"))
            .And.StartWith(new Coordinates(0, 0));
        plot.Texts().Should().Contain(["Adjusted incidence (ATE)", "Cumulative incidence"]);
    }

    [Fact]
    public void The_hatched_area_of_an_incidence_is_the_time_lost()
    {
        RestrictedMeanResult result = BySex.RestrictedMean(Progression, 120).Fit(Mgus);

        result.PlotIncidence().Texts().Should()
            .Contain($"Hatched: the time that the treated lose by τ, {Phrases.Number(result.Difference.Estimate)}")
            .And.NotContain(text => text.Contains("not the estimate"));
    }

    [Fact]
    public void A_pooled_curve_passes_through_the_pooled_risk_with_its_width()
    {
        StudyData gaps = Rotterdam.Change("nodes", (nodes, row) => row % 2 == 0 ? double.NaN : nodes);
        PooledResult pooled =
            Study.Of("hormon").WithPropensity("nodes").WithAdjustment(Adjustment.Weighting()).Risk(Death, 1826)
            .FitImputed(Imputation.ChainedEquations(10).WithFollowUp(Death).Impute(gaps, "hormon", "nodes"));
        Effect treated = pooled.Effects.Single(effect => effect.Name == "Treated risk at 1826");
        using Plot plot = pooled.PlotIncidence();

        Coordinates[] band = plot.Areas()[1];
        double lower = Array.FindLast(band[..(band.Length / 2)], step => step.X <= 1826).Y;
        double upper = Array.Find(band[(band.Length / 2)..], step => step.X <= 1826).Y;
        Array.FindLast(plot.Series("Treated"), step => step.X <= 1826).Y.Should()
            .BeApproximately(treated.Estimate, 0.002);
        (upper - lower).ShouldBeNear(treated.Upper - treated.Lower, 0.05);
    }

    [Fact]
    public void Curves_without_events_and_between_dates_are_drawn()
    {
        StudyData data = StudyData.Empty
            .WithColumn("start", [new DateOnly(2020, 1, 1), new DateOnly(2020, 1, 1)])
            .WithColumn("end", [new DateOnly(2020, 1, 8), new DateOnly(2020, 1, 29)])
            .WithColumn("dead", [0, 0])
            .WithLabel("start", "surgery");

        KaplanMeier.Of(FollowUp.Between("start", "end", "dead", TimeUnit.Weeks)).Fit(data).PlotIncidence().Texts()
            .Should().Contain("Weeks from surgery");
    }

    [Fact]
    public void What_has_no_curves_or_too_many_is_refused()
    {
        PooledResult mean = Training.MeanDifference("re78").FitImputed([Lalonde, Lalonde]);

        Refusal<ArgumentException>(() => mean.PlotSurvival(), "*mean re78 has no curves*");
        Refusal<ArgumentException>(
            () => KaplanMeier.Of(Death).WithGroups("year").Fit(Rotterdam).PlotSurvival(), "*at most 8*16 groups*");
    }
}
