using System.Text.Json;

namespace PropensityMatching.Tests;

/// <summary>The examples of the pages on matching designs, several arms and stored settings.</summary>
public class DesignExamples
{
    [Fact]
    public void Matching()
    {
        StudyData lalonde = PublicData.Lalonde;
        Study scored = Study.Of("treat")
            .WithPropensity("age + I(age^2) + educ + race + married + nodegree + re74 + re75")
            .WithEstimand(Estimand.Att);

        var designs = DesignComparison.Of(lalonde, new Dictionary<string, Study>
        {
            ["Pairs"] = scored.WithAdjustment(Adjustment.OptimalPairs().WithCaliper(0.2)),
            ["Full"] = scored.WithAdjustment(Adjustment.FullMatching()),
            ["Matching weights"] = scored.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Atm),
        });
        string table = designs.ToMarkdown();

        AdjustedSample sample = scored.WithAdjustment(Adjustment.FullMatching().WithExact("married")).Adjust(lalonde);
        int? set = sample.Rows[0].Group;

        Adjustment coarsened = Adjustment.CoarsenedExact("cut(age, c(0, 20, 25, 35, 99)) + race + married");
        Adjustment exact = Adjustment.CoarsenedExact("educ + race + married").WithoutBins();

        Adjustment variable = Adjustment.OptimalPairs().WithVariableRatio(most: 4).WithCaliper(0.2);
        Adjustment nearby = Adjustment.GreedyPairs().WithMahalanobis("age + educ + re75").WithCaliper(0.2);

        MeanDifferenceResult chosen = scored
            .WithAdjustment(Adjustment.NearestNeighbor().WithChosenMatches(most: 12))
            .MeanDifference("re78")
            .Fit(lalonde);
        IReadOnlyList<MatchCandidate> grounds = chosen.Sample.Matching!.Candidates;

        MeanDifferenceResult regressed = scored.MeanDifference("re78").WithCovariates("age + re74 + re75").Fit(lalonde);

        table.Should().Contain("Matching weights");
        set.Should().BePositive();
        new[] { coarsened, exact, variable, nearby }.Should()
            .OnlyContain(design => scored.WithAdjustment(design).Adjust(lalonde).Treated.UsedRowCount > 50);
        grounds.Should().HaveCount(6);
        regressed.Methods.Adjustment.Should().Contain("outcome regression on age + re74 + re75");
    }

    [Fact]
    public void Several_arms()
    {
        StudyData colon = PublicData.Colon;
        Study study = Study.Of("rx")
            .WithPropensity("sex + age + obstruct + perfor + adhere + extent + surg + node4")
            .WithAdjustment(Adjustment.Weighting());

        ArmsResult<HazardRatioResult> arms = study.HazardRatio("time", "status").FitArms(colon, reference: "Obs");

        double overall = arms.OverallPValue;
        HazardRatioResult pair = arms.Between("Lev+5FU", "Lev");
        IReadOnlyList<Effect> atOnce = arms.Simultaneous();
        Effect trend = arms.Trend("Obs", "Lev", "Lev+5FU");

        overall.Should().BeLessThan(0.01);
        atOnce[2].Upper.Should().BeGreaterThan(pair.HazardRatio.Upper);
        trend.Estimate.Should().BeLessThan(1);
    }

    [Fact]
    public void Stored_settings()
    {
        StudyData rotterdam = PublicData.Rotterdam;
        MeanDifferenceEstimator planned = Study.Of("treat")
            .WithPropensity("age + educ + re74")
            .WithAdjustment(Adjustment.Weighting().WithTrimming(0.05))
            .MeanDifference("re78");

        string json = JsonSerializer.Serialize(planned);
        MeanDifferenceEstimator opened = JsonSerializer.Deserialize<MeanDifferenceEstimator>(json)!;

        RiskResult risks = Study.Of("hormon").WithPropensity("age + nodes")
            .Risk(FollowUp.Of("dtime", "death"), 365, 1825)
            .Fit(rotterdam);
        double covariance = risks.CovarianceOf("Difference@365", "Difference@1825");

        opened.Should().Be(planned);
        covariance.Should().BeInRange(0, risks.Differences[0].StandardError * risks.Differences[1].StandardError);
    }
}
