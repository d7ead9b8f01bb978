using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>Risks, rates, quantiles and competing events, against R (see references.R) and by hand.</summary>
public class SurvivalEffectTests
{
    private static readonly Study Weighted = CrudeBySex.WithPropensity("age + dxyr").WithAdjustment(Adjustment.Weighting());
    private static readonly Study ByHormone = Study.Of("hormon").WithAdjustment(Adjustment.None());

    [Theory]
    [InlineData(Estimand.Ate, 0.0741654636569, 0.055727316969, 0.0139014585949, -0.0362983893526)]
    [InlineData(Estimand.Att, 0.0744029751934, 0.0553102406482, 0.0141445925466, -0.0400877369313)]
    public void Weighted_incidence_and_cause_specific_ratio(
        Estimand estimand, double control, double treated, double bootstrapError, double logRatio)
    {
        Study study = Weighted.WithEstimand(estimand);
        RiskResult risk = study.Risk(Progression, 60, 120).Fit(Mgus);
        HazardRatioResult hazard = study.HazardRatio(Progression).Fit(Mgus);

        risk.Control[1].Estimate.ShouldBeNear(control);
        risk.Treated[1].Estimate.ShouldBeNear(treated);
        risk.Ratios[1].Estimate.ShouldBeNear(treated / control);
        risk.Differences[1].StandardError.ShouldBeNear(bootstrapError, 0.06);
        risk.NumbersNeededToTreat[1].Estimate.ShouldBeNear(1 / (control - treated));
        risk.NumbersNeededToTreat[1].PassesThroughInfinity.Should().BeTrue();
        hazard.LogHazardRatio.Estimate.ShouldBeNear(logRatio);
        hazard.HazardRatio.Name.Should().Be("Cause-specific hazard ratio");
    }

    [Fact]
    public void Fine_and_Gray_agrees_with_finegray()
    {
        static double Log(HazardRatioEstimator estimator) => estimator.Fit(Mgus).LogHazardRatio.Estimate;
        HazardRatioEstimator plain = CrudeBySex.HazardRatio(Progression);

        Log(plain.WithFineGray()).ShouldBeNear(-0.17433338064);
        Log(plain.WithFineGray().WithTies(CoxTies.Efron)).ShouldBeNear(-0.17438855045);
        Log(plain.WithPooledFineGray()).ShouldBeNear(-0.22899517919);
        Log(CrudeBySex.HazardRatio(Progression.WithEntry("entry")).WithFineGray()).ShouldBeNear(-0.26617892558);
        Log(CrudeBySex.WithSurvey(SurveyDesign.Of("w")).HazardRatio(Progression).WithFineGray()).ShouldBeNear(-0.17618089822);
    }

    [Fact]
    public void With_competing_events_the_restricted_mean_is_the_time_lost()
    {
        RestrictedMeanResult result = CrudeBySex.RestrictedMean(Progression, 240).Fit(Mgus);

        result.IsTimeLost.Should().BeTrue();
        new[] { result.Control.Estimate, result.Treated.Estimate }.ShouldBeNear([15.879402663, 12.776321984]);
    }

    [Fact]
    public void A_regression_without_covariates_gives_the_curves_own_values()
    {
        Study regression = CrudeBySex.WithAdjustment(Adjustment.OutcomeRegression("1"));
        FollowUp followUp = Progression.WithEntry("entry");

        regression.Risk(followUp, 120).Fit(Mgus).Effects.Select(effect => effect.Estimate)
            .ShouldBeNear(CrudeBySex.Risk(followUp, 120).Fit(Mgus).Effects.Select(effect => effect.Estimate));
        regression.RestrictedMean(followUp, 240).Fit(Mgus).Difference.Estimate
            .ShouldBeNear(CrudeBySex.RestrictedMean(followUp, 240).Fit(Mgus).Difference.Estimate);
    }

    [Fact]
    public void Delayed_entry_gives_the_Cox_models_ratio()
    {
        FollowUp followUp = Death.WithEntry("entry");

        ByHormone.HazardRatio(followUp).WithTies(CoxTies.Efron).Fit(Rotterdam).LogHazardRatio.Estimate
            .ShouldBeNear(CoxModel.Of(followUp, "hormon").WithTies(CoxTies.Efron).Fit(Rotterdam).Coefficients[0].Estimate);
        ByHormone.WithSurvey(SurveyDesign.Of("w")).HazardRatio(followUp).WithCovariates("age + grade + nodes")
            .WithTies(CoxTies.Efron).Fit(Rotterdam).LogHazardRatio.Estimate.ShouldBeNear(-0.0556034536358);
    }

    [Fact]
    public void Rates_count_time_from_entry()
    {
        RateResult result = ByHormone.Rate(Death.WithEntry("entry")).Fit(Rotterdam);

        new[] { result.Control.Estimate, result.Treated.Estimate }.ShouldBeNear([0.00019681937764, 0.0002859527081]);
        result.Treated.Estimate.ShouldBeNear(result.Counts.Treated.Events / result.Counts.Treated.PersonTime, 1e-12);
    }

    [Fact]
    public void Medians_invert_the_curves_and_their_limits()
    {
        SurvivalTimeResult result = ByHormone.SurvivalTime(Death).Fit(Rotterdam);

        new[] { result.Control.Estimate, result.Treated.Estimate }.Should().Equal(4118, 2866);
        result.Curves.Treated.At(result.Treated.Lower).Lower.Should().BeLessThanOrEqualTo(0.5);
        result.Curves.Treated.At(result.Treated.Lower - 0.5).Lower.Should().BeGreaterThan(0.5);
        result.Difference.Estimate.Should().Be(result.Treated.Estimate - result.Control.Estimate);
    }

    [Fact]
    public void A_quantile_that_is_not_reached_is_said_to_be_so()
    {
        SurvivalTimeResult result = Weighted.SurvivalTime(Progression).Fit(Mgus);

        result.IsReached.Should().BeFalse();
        result.Effects.Should().OnlyContain(effect => double.IsNaN(effect.Estimate));
        result.Treated.Upper.Should().Be(double.PositiveInfinity);
        result.Warnings.Where(warning => warning.Code == WarningCode.QuantileNotReached).Should().HaveCount(2);
    }

    [Fact]
    public void Counts_are_crude_and_weighted()
    {
        RiskResult result = Weighted.Risk(Progression, 120).Fit(Mgus);
        SurvivalCounts counts = result.Counts;
        double[] weights = [.. result.Sample.Weights];

        (counts.Treated.Events, counts.Treated.CompetingEvents, counts.Treated.Censored).Should().Be((56, 490, 207));
        counts.WeightedControl.Events.ShouldBeNear(
            weights.Where((_, row) => Mgus.Texts("sex")[row] == "F" && Mgus.Numbers("cause")[row] == 1).Sum());
        result.Curves.Control.AtRisk(0).Crude.Should().Be(631);
    }

    [Fact]
    public void An_arm_without_events_has_a_restricted_mean_and_a_risk()
    {
        double[] times = [.. Enumerable.Range(1, 15).Concat(Enumerable.Range(6, 15))];
        StudyData data = Table(
            ("a", [.. times.Select((_, row) => row < 15 ? 0.0 : 1)]),
            ("t", times),
            ("d", [.. times.Select((time, row) => row < 15 && time % 3 != 0 ? 1.0 : 0)]));

        Crude.RestrictedMean("t", "d", 10).WithVariance(VarianceMethod.None()).Fit(data).Difference.Estimate.ShouldBeNear(2.329012);
        Crude.Risk(FollowUp.Of("t", "d"), 10).WithVariance(VarianceMethod.None()).Fit(data).Ratios[0].Estimate.Should().Be(0);
    }

    [Fact]
    public void What_has_no_theory_is_refused_with_the_remedy()
    {
        Study regression = CrudeBySex.WithAdjustment(Adjustment.OutcomeRegression("age"));
        Action[] refused =
        [
            () => ByHormone.HazardRatio(Death).WithFineGray(),
            () => CrudeBySex.HazardRatio(Progression).WithFineGray().WithCovariates("age"),
            () => CrudeBySex.HazardRatio(Progression.WithCensoring("age")).WithCovariates("age"),
            () => regression.Risk(Progression.WithCensoring("age"), 60),
            () => regression.Rate(Progression),
        ];

        refused.Should().AllSatisfy(action => action.Should().Throw<InvalidOperationException>());
        Weighted.Risk(Progression, 60, 400).Invoking(estimator => estimator.Fit(Mgus))
            .Should().Throw<StudyDataException>().WithMessage("time = 400 lies beyond*at most 394*");
    }
}
