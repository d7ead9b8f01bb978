namespace PropensityMatching.Tests;

/// <summary>The examples of the pages on counts, doubly robust survival and small subgroups.</summary>
public class EventsDocExamples
{
    [Fact]
    public void The_manual_gives_yearly_rates()
    {
        StudyData cgd = StudyData.ReadCsv(Repository.PathOf("data/cgd.csv"));
        CountRateResult infections = Study.Of("treat").WithTreatedValue("rIFN-g")
            .WithPropensity("sex + age + inherit + propylac")
            .WithAdjustment(Adjustment.Weighting())
            .CountRate(count: "infections", exposure: "days")
            .WithRatesPer(365.25)
            .Fit(cgd);
        Effect ratio = infections.Ratio;

        ratio.Upper.Should().BeLessThan(1);
        infections.Control.Name.Should().Be("Control rate per 365.25");
    }

    [Fact]
    public void Survival_needs_only_the_names_of_the_covariates()
    {
        StudyData mgus = StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv"));
        FollowUp progression = FollowUp.Of(time: "time", status: "cause").WithEvent(1).WithCompetingEvents(2);
        RiskResult robust = Study.Of("sex").WithTreatedValue("M")
            .WithPropensity(PropensityModel.Flexible("age", "dxyr"))
            .WithPrognostic(PrognosticModel.Flexible(progression, "age", "dxyr"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .Risk(progression.WithCensoring("age"), 120)
            .Fit(mgus);

        robust.Differences[0].Estimate.Should().BeApproximately(-0.018, 0.003);
    }

    [Fact]
    public void Levels_share_a_score()
    {
        StudyData rotterdam = PublicData.Rotterdam;
        SubgroupResult<HazardRatioResult> onOneScore = Study.Of("hormon")
            .WithPropensity("size + age + nodes + pgr")
            .WithAdjustment(Adjustment.Weighting())
            .HazardRatio("dtime", "death")
            .FitSubgroupsOnWholeScore(rotterdam, by: "size");

        onOneScore.Levels.Should().HaveCount(3);
    }
}
