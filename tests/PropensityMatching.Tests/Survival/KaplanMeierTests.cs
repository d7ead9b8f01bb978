using MathNet.Numerics.Distributions;
using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>The stand-alone curves against R's survfit and survdiff; see references.R.</summary>
public class KaplanMeierTests
{
    [Fact]
    public void The_curve_its_quantiles_and_its_restricted_mean()
    {
        KaplanMeierResult fit = KaplanMeier.Of(Death).Fit(Rotterdam);
        Effect quartile = fit.Quantile(0.25);

        fit.Curve.At(1825).Survival.ShouldBeNear(0.743535115952);
        fit.Curve.At(1825).StandardError.ShouldBeNear(0.00806818134708);
        new[] { fit.Median.Estimate, fit.Median.Lower, fit.Median.Upper }.Should().Equal(4033, 3885, 4239);
        new[] { quartile.Estimate, quartile.Lower, quartile.Upper }.Should().Equal(1780, 1673, 1899);
        fit.RestrictedMean(3650).Estimate.ShouldBeNear(2787.87837463615);
        fit.RestrictedMean(3650).StandardError.ShouldBeNear(21.48879269586);
        fit.Counts.MedianFollowUp.Should().Be(3387);
        fit.Quantile(0.9)
            .Should().Match<Effect>(effect => double.IsNaN(effect.Estimate) && effect.Name.Contains("not reached"));
    }

    [Fact]
    public void Delayed_entry_with_and_without_weights()
    {
        var model = KaplanMeier.Of(Death.WithEntry("entry"));
        SurvivalCurve plain = model.Fit(Rotterdam).Curve;
        SurvivalCurve weighted = model.WithWeights("w").Fit(Rotterdam).Curve;

        new[] { plain.At(1825).Survival, plain.At(1825).StandardError }.ShouldBeNear([0.6615321966, 0.010323727231]);
        new[] { weighted.At(1825).Survival, weighted.At(1825).StandardError }
            .ShouldBeNear([0.65826453082, 0.010723454751]);
        weighted.AtRisk(1825).Should().Be(new NumberAtRisk { Time = 1825, Crude = 2036, Used = 2036, Weighted = 4069 });
    }

    [Fact]
    public void Aalen_Johansen_incidence()
    {
        SurvivalPoint plain = KaplanMeier.Of(Progression).Fit(Mgus).Curve.At(120);
        SurvivalPoint entering =
            KaplanMeier.Of(Progression.WithEntry("entry")).WithWeights("w").Fit(Mgus).Curve.At(120);

        new[] { plain.Risk, plain.StandardError }.ShouldBeNear([0.063722168013, 0.006796848424]);
        new[] { entering.Risk, entering.StandardError }.ShouldBeNear([0.0616873253578, 0.0078036225099]);
    }

    [Fact]
    public void Groups_and_the_log_rank_test()
    {
        KaplanMeier model = KaplanMeier.Of(Death).WithGroups("size");
        KaplanMeierResult fit = model.Fit(Rotterdam);

        fit.LogRank!.Statistic.ShouldBeNear(280.86853933);
        fit.LogRank.DegreesOfFreedom.Should().Be(2);
        model.WithWeights("w").Fit(Rotterdam).LogRank!.Statistic.ShouldBeNear(191.00721058);
        fit.Groups[0].Curve.Points.Should().Equal(
            KaplanMeier.Of(Death).Fit(Rotterdam.Where(row => row.Text("size") == fit.Groups[0].Level)).Curve.Points);
        fit.Should().Be(model.Fit(Rotterdam));
        fit.ToString().Should().Contain("Log-rank test");
    }

    [Fact]
    public void The_median_of_an_even_number_of_times_is_the_usual_one() =>
        KaplanMeier.Of(FollowUp.Of("t", "d")).Fit(Table(("t", [1, 2, 4, 9]), ("d", [1, 1, 1, 1]))).Median.Estimate
            .Should().Be(3);

    [Fact]
    public void Rows_without_events_have_a_flat_curve()
    {
        KaplanMeierResult fit = KaplanMeier.Of(FollowUp.Of("t", "d")).Fit(Table(("t", [1, 2]), ("d", [0, 0])));

        fit.Curve.Points.Should().BeEmpty();
        fit.RestrictedMean(2).Estimate.Should().Be(2);
        fit.ToString().Should().Contain("not reached");
    }

    [Fact]
    public void The_band_is_wider_than_the_pointwise_limits_and_keeps_to_the_middle()
    {
        SurvivalCurve curve = KaplanMeier.Of(Death).Fit(Rotterdam).Curve;

        curve.Band.Should()
            .OnlyContain(point => point.Lower < curve.At(point.Time).Lower && point.Upper > curve.At(point.Time).Upper);
        curve.Band[0].Time.Should().BeGreaterThan(curve.Points[0].Time);
        curve.AtRisk(curve.Band[^1].Time).Crude.Should().BeGreaterThanOrEqualTo(10);
    }

    // Nair's constant solves φ(c) ((c − 1/c) L + 4/c) = 0.05, with L the log ratio of Greenwood's sums at the two ends.
    [Fact]
    public void The_band_has_the_critical_value_of_its_length()
    {
        IReadOnlyList<SurvivalPoint> band = KaplanMeier.Of(Death).Fit(Rotterdam).Curve.Band;
        SurvivalPoint first = band[0];
        SurvivalPoint last = band[^1];
        double length = 2 * Math.Log(last.StandardError / last.Survival / (first.StandardError / first.Survival));
        double c = Math.Log(Math.Log(last.Lower) / Math.Log(last.Survival))
            * last.Survival * -Math.Log(last.Survival) / last.StandardError;

        (Normal.PDF(0, 1, c) * (((c - (1 / c)) * length) + (4 / c))).ShouldBeNear(0.05, 0.03);
    }

    [Fact]
    public void A_risk_set_that_empties_before_others_enter_is_reported()
    {
        StudyData data = Table(("in", [0, 3, 3, 3]), ("t", [1, 5, 6, 7]), ("d", [1, 1, 0, 1]));

        KaplanMeier.Of(FollowUp.Of("t", "d").WithEntry("in")).Fit(data).Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCode.ThinRiskSet);
        KaplanMeier.Of(Death.WithEntry("entry")).Fit(Rotterdam).Warnings.Should().BeEmpty();
    }
}
