using System.Text.Json;
using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>Risks, rates, quantiles and competing events, against R (see references.R) and by hand.</summary>
public class SurvivalEffectTests
{
    private static readonly Study Weighted =
        CrudeBySex.WithPropensity("age + dxyr").WithAdjustment(Adjustment.Weighting());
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
        static double Log(HazardRatioEstimator estimator) =>
            estimator.WithFineGray().Fit(Mgus).LogHazardRatio.Estimate;

        Log(CrudeBySex.HazardRatio(Progression)).ShouldBeNear(-0.22899517919);
        Log(CrudeBySex.HazardRatio(Progression).WithTies(CoxTies.Efron)).ShouldBeNear(-0.22904747364);
        Log(CrudeBySex.HazardRatio(Progression.WithEntry("entry"))).ShouldBeNear(-0.35697454432);
        Log(CrudeBySex.WithSurvey(SurveyDesign.Of("w")).HazardRatio(Progression)).ShouldBeNear(-0.2669008652);
    }

    // The times are made distinct, since crr has another rule for a censoring that ties with an event.
    [Fact]
    public void Fine_and_Gray_by_arm_agrees_with_crr()
    {
        StudyData data = Mgus.Change("time", (time, row) => time + ((row + 1) / 1e4));
        Effect byArm = CrudeBySex.HazardRatio(Progression).WithFineGrayByArm().Fit(data).LogHazardRatio;

        byArm.Estimate.ShouldBeNear(-0.20267828952);

        // Our error is the exact derivative and theirs is its large-sample form.
        byArm.StandardError.ShouldBeNear(Math.Sqrt(0.03419353849), 0.01);
    }

    [Fact]
    public void Fine_and_Gray_warns_when_one_arm_is_followed_for_less_long()
    {
        bool IsCut(int row) => Mgus.Texts("sex")[row] == "M" && row % 4 > 0 && Mgus.Numbers("time")[row] > 24;
        StudyData data = Mgus.Change("cause", (cause, row) => IsCut(row) ? 0 : cause)
            .Change("time", (time, row) => IsCut(row) ? 24 : time);
        HazardRatioEstimator pooled = CrudeBySex.HazardRatio(Progression).WithFineGray();

        pooled.Fit(data).Warnings.Should().Contain(warning => warning.Message.Contains("WithFineGrayByArm"));
        pooled.Fit(Mgus).Warnings.Should().BeEmpty();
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
            .ShouldBeNear(
                CoxModel.Of(followUp, "hormon").WithTies(CoxTies.Efron).Fit(Rotterdam).Coefficients[0].Estimate);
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
    public void A_result_prints_its_events_and_its_summary_keeps_them()
    {
        RiskResult result = Weighted.Risk(Progression.WithCensoring("age"), 120).Fit(Mgus);

        result.ToString().Should()
            .ContainAll(
                "cause = 1, in 115 rows", "Person-time", "Treated, weighted", "Censoring weights", "NNT at 120");
        JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(result)).Should().Be(result.Summary);
        result.Summary.Counts.Should().Be(result.Counts);
    }

    [Fact]
    public void Subgroups_and_pooled_results_print_their_events_too()
    {
        RateEstimator estimator = Weighted.Rate(Progression);
        StudyData data = Mgus.Change("age", (age, row) => row % 50 == 0 ? double.NaN : age);
        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(2).Impute(data, "sex", "time", "cause", "age");

        estimator.FitSubgroups(Mgus, "w").ToString().Should().Contain("cause = 1, in 115 rows");
        estimator.FitImputed(completed).ToString().Should().Contain("cause = 1, in 115 rows");
    }

    [Fact]
    public void A_regression_at_several_times_equals_one_at_each()
    {
        Study regression = CrudeBySex.WithAdjustment(Adjustment.OutcomeRegression("age"));
        VarianceMethod bootstrap = VarianceMethod.Bootstrap(5);

        regression.Risk(Progression, 60, 120).Fit(Mgus).Differences[1]
            .Should().Be(regression.Risk(Progression, 120).Fit(Mgus).Differences[0]);
        regression.Risk(Progression, 60, 120).WithVariance(bootstrap).Fit(Mgus).Differences[1]
            .Should().Be(regression.Risk(Progression, 120).WithVariance(bootstrap).Fit(Mgus).Differences[0]);
    }

    [Fact]
    public void A_prognostic_model_takes_any_follow_up_but_not_one_that_is_read_the_other_way()
    {
        StudyData data = Rotterdam.WithColumn("alive", Rotterdam.Numbers("death").Select(death => 1 - death));
        FollowUp flipped = FollowUp.Of("dtime", "alive").WithEvent(0);
        static Study On(FollowUp followUp) => Study.Of("hormon").WithAdjustment(Adjustment.PrognosticScore(1))
            .WithPrognostic(PrognosticModel.Cox(followUp, "age + nodes"));

        On(flipped).Rate(flipped).Fit(data).Effects.Should().Equal(On(Death).Rate(Death).Fit(data).Effects);
        On(FollowUp.Of("dtime", "alive")).Invoking(study => study.Rate(flipped))
            .Should().Throw<InvalidOperationException>().WithMessage("*event is alive = 1*");
    }

    [Fact]
    public void Curves_can_be_read_after_the_fits_token_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        Study matched = Weighted.WithAdjustment(Adjustment.NearestNeighbor());
        RiskResult[] results =
        [
            matched.Risk(Progression.WithCensoring("age"), 60).Fit(Mgus, source.Token),
            Weighted.Risk(Progression, 60).WithVariance(VarianceMethod.Bootstrap(5)).Fit(Mgus, source.Token),
        ];
        source.Cancel();

        results.Should().OnlyContain(result => result.Curves.Treated.At(60).StandardError > 0);
    }

    [Fact]
    public void An_arm_without_events_has_a_restricted_mean_and_a_risk()
    {
        double[] times = [.. Enumerable.Range(1, 15).Concat(Enumerable.Range(6, 15))];
        StudyData data = Table(
            ("a", [.. times.Select((_, row) => row < 15 ? 0.0 : 1)]),
            ("t", times),
            ("d", [.. times.Select((time, row) => row < 15 && time % 3 != 0 ? 1.0 : 0)]));

        Crude.RestrictedMean("t", "d", 10).WithVariance(VarianceMethod.None()).Fit(data).Difference.Estimate
            .ShouldBeNear(2.329012);
        RiskResult risk = Crude.Risk(FollowUp.Of("t", "d"), 10).WithVariance(VarianceMethod.None()).Fit(data);
        risk.Ratios[0].Estimate.Should().Be(0);
        risk.Curves.Treated.At(10).Survival.Should().Be(1);
        risk.ToString().Should().Contain("NNT at 10");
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
