namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/survival.md.</summary>
public class SurvivalExamples
{
    [Fact]
    public void From_risks_to_curves()
    {
        StudyData mgus = SurvivalData.Mgus;
        FollowUp progression = FollowUp.Of(time: "time", status: "cause").WithEvent(1).WithCompetingEvents(2);
        Study study = Study.Of("sex").WithTreatedValue("M")
            .WithPropensity("age + dxyr")
            .WithAdjustment(Adjustment.Weighting());

        RiskResult risk = study.Risk(progression, 60, 120).Fit(mgus);
        Effect atTenYears = risk.Differences[1];

        HazardRatioResult causeSpecific = study.HazardRatio(progression).Fit(mgus);
        HazardRatioResult fineGray = study.HazardRatio(progression).WithFineGray().Fit(mgus);

        RiskResult weighted = study.Risk(progression.WithCensoring("age"), 120).Fit(mgus);
        CensoringWeightSummary? ofTreated = weighted.Counts.TreatedCensoringWeights;

        FollowUpCounts treated = risk.Counts.Treated;         // Events, Censored, PersonTime, MedianFollowUp
        SurvivalCurve curve = risk.Curves.Treated;
        SurvivalPoint point = curve.At(120);                  // Survival and Risk, with pointwise limits
        NumberAtRisk atRisk = curve.AtRisk(120);              // Crude, Used and Weighted
        IReadOnlyList<SurvivalPoint> band = curve.Band;       // limits that hold at all these times at once
        double equal = risk.Curves.EqualityPValue;           // a log-rank test, or Gray's
        equal.Should().BeInRange(0.1, 0.4);

        ManualTests.AssertGenerated("docs/survival.md", "```text", "```", risk.ToString());
        atTenYears.Estimate.ShouldBeNear(0.055727316969 - 0.0741654636569);
        causeSpecific.IsCauseSpecific.Should().BeTrue();
        fineGray.IsFineGray.Should().BeTrue();
        ofTreated!.Mean.Should().BeApproximately(1, 0.01);
        treated.Events.Should().Be(56);
        point.Risk.ShouldBeNear(risk.Treated[1].Estimate);
        atRisk.Crude.Should().Be(mgus.Where(row => row.Text("sex") == "M" && row.Number("time") >= 120).RowCount);
        band.Should().NotBeEmpty();
    }

    [Fact]
    public void Follow_up_as_the_data_have_it()
    {
        FollowUp coded = FollowUp.Of("time", "status").WithEvent(2);     // 1 is censored, 2 is dead
        FollowUp flagged = FollowUp.Of("AVAL", "CNSR").WithEvent(0);     // the column flags censoring
        FollowUp labelled = FollowUp.Of("time", "outcome").WithEvent("relapse").WithCompetingEvents("died");
        FollowUp dated = FollowUp.Between("diagnosed", "last_seen", "died", TimeUnit.Years);

        new[] { coded, flagged, labelled, dated }.Select(followUp => followUp.ToString()).Should().Equal(
            "status = 2 over time",
            "CNSR = 0 over AVAL",
            "outcome = relapse over time, competing with outcome = died",
            "died over years from diagnosed to last_seen");
    }
}
