using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>Informative drop-out and its weights, heavy ties, and the errors of adjusted curves.</summary>
public class CensoringAndTiesTests
{
    private static readonly FollowUp Plain = FollowUp.Of("time", "status");
    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity(SimulatedCohort.Covariates).WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Drop_out_by_prognosis_is_reported_and_its_weights_remove_the_bias()
    {
        StudyData data = WithDropOut(SimulatedCohort.Draw(12_000, seed: 1));
        HazardRatioResult naive = Weighted.HazardRatio(Plain).Fit(data);
        HazardRatioResult weighted = Weighted.HazardRatio(Plain.WithCensoring("x3")).Fit(data);

        naive.Warnings.Single(warning => warning.Code == WarningCode.InformativeCensoring).Message
            .Should().ContainAll("treated arm", "higher risk", "'x3'", "WithCensoring");
        naive.LogHazardRatio.Estimate.Should().BeLessThan(-4 * naive.LogHazardRatio.StandardError);
        weighted.LogHazardRatio.Estimate.Should().BeApproximately(0, 2.5 * weighted.LogHazardRatio.StandardError);
        weighted.Warnings.Should().NotContain(warning => warning.Code == WarningCode.InformativeCensoring);
        weighted.Counts.TreatedCensoringWeights!.Mean.Should().BeApproximately(1, 0.05);
    }

    [Fact]
    public void Independent_censoring_raises_no_alarm() =>
        Enumerable.Range(0, 30)
            .SelectMany(seed => Weighted.Risk(Plain, 2).Fit(SimulatedCohort.Draw(500, seed)).Warnings)
            .Should().NotContain(warning => warning.Code == WarningCode.InformativeCensoring);

    // Each row's weight is built from the stand-alone Cox model's predictions, time by time.
    [Theory]
    [InlineData(200, 1e-9)]
    [InlineData(1000, 1e-3)]
    public void The_weighted_risk_equals_that_by_brute_force(int rows, double tolerance)
    {
        StudyData data = WithDropOut(SimulatedCohort.Draw(rows, seed: 3));
        StudyData arm = data.Where(row => row.Number("treated") == 1)
            .WithColumn("lost", row => row.Number("status") == 0 && row.Number("time") < 3 ? 1.0 : 0);
        CoxResult censoring = CoxModel.Of(FollowUp.Of("time", "lost"), "x3").Fit(arm);
        IReadOnlyList<double> times = arm.Numbers("time");
        double survival = 1;
        bool FailsBy2(int row) => arm.Numbers("status")[row] == 1 && times[row] <= 2;
        foreach (int failing in Enumerable.Range(0, arm.RowCount).Where(FailsBy2))
        {
            double[] weights = [.. censoring.PredictSurvival(arm, times[failing]).Select(followed => 1 / followed)];
            survival *= 1 - (weights[failing] / weights.Where((_, row) => times[row] >= times[failing]).Sum());
        }

        Study.Of("treated").WithAdjustment(Adjustment.None()).Risk(Plain.WithCensoring("x3"), 2).Fit(data)
            .Treated[0].Estimate.ShouldBeNear(1 - survival, tolerance);
    }

    [Fact]
    public void Censoring_weights_on_nothing_change_nothing()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 5).WithCausesAndEntry();
        FollowUp followUp = FollowUp.Of("time", "cause").WithCompetingEvents(2).WithEntry("entry");

        Weighted.Rate(followUp.WithCensoring("1")).Fit(data).Effects.Select(effect => effect.StandardError)
            .ShouldBeNear(Weighted.Rate(followUp).Fit(data).Effects.Select(effect => effect.StandardError), 1e-9);
    }

    [Fact]
    public void A_censoring_model_takes_a_level_for_gaps_and_drops_one_that_an_arm_lacks()
    {
        StudyData data = WithDropOut(SimulatedCohort.Draw(600, seed: 5));
        string?[] wards = [.. data.Numbers("treated").Select((arm, row) => (row % 3, arm) switch
        {
            (0, _) => null,
            (1, 1) => "b",
            _ => "a",
        })];
        RiskEstimator estimator =
            Weighted.WithMissingValues(MissingValues.OwnCategory).Risk(Plain.WithCensoring("x3 + ward"), 2);
        RiskResult result = estimator.Fit(data.WithColumn("ward", wards));

        result.Differences[0].StandardError.ShouldBeNear(
            estimator.Fit(data.WithColumn("ward", wards.Select(ward => ward ?? "c"))).Differences[0].StandardError);
        result.Warnings.Should().ContainSingle(warning => warning.Code == WarningCode.ColumnsDropped)
            .Which.Message.Should().Contain("censoring model of the control arm");
    }

    [Fact]
    public void Yearly_times_are_reported_with_Efrons_ratio()
    {
        StudyData data = SimulatedCohort.Draw(2000, seed: 1);
        data = data.Change("time", (time, row) => Math.Ceiling(time * (1 + (2 * data.Numbers("treated")[row]))));
        HazardRatioResult efron = Weighted.HazardRatio(Plain).WithTies(CoxTies.Efron).Fit(data);

        Weighted.HazardRatio(Plain).Fit(data).Warnings.Single(warning => warning.Code == WarningCode.TiedTimes)
            .Message.Should().Contain($"Efron's gives {Phrases.Number(efron.HazardRatio.Estimate)}");
        efron.Warnings.Concat(PublicData.Hormone.HazardRatio(Death).Fit(Rotterdam).Warnings)
            .Should().NotContain(warning => warning.Code == WarningCode.TiedTimes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_point_of_a_curve_has_the_error_of_the_risk_there(bool matches)
    {
        Study study =
            (matches ? Weighted.WithAdjustment(Adjustment.NearestNeighbor(5)) : Weighted).WithEstimand(Estimand.Att);
        RiskResult result = study.Risk(Plain, 0.3, 1, 3).Fit(SimulatedCohort.Draw(2000, seed: 6, intercept: -2));

        result.Times.Select(time => result.Curves.Control.At(time).Risk)
            .ShouldBeNear(result.Control.Select(risk => risk.Estimate));
        result.Times.Select(time => result.Curves.Control.At(time).StandardError)
            .ShouldBeNear(result.Control.Select(risk => risk.StandardError), 0.03);
    }

    // The hazard rises with x3, and so does the drop-out of the treated. Follow-up closes at 3.
    private static StudyData WithDropOut(StudyData data)
    {
        var random = new RandomStream(seed: 1, stream: 7);
        double Wait(double rate) => -Math.Log(1 - random.NextUniform()) / rate;
        double[] x3 = [.. data.Numbers("x3")];
        double[] failures = [.. x3.Zip(data.Numbers("x1"), (x, x1) => Wait(0.2 * Math.Exp((0.8 * x) + (0.4 * x1))))];
        double[] ends =
            [.. x3.Zip(data.Numbers("treated"), (x, arm) => Math.Min(3, Wait(0.4 * Math.Exp(0.8 * x * arm))))];
        return data.WithColumn("status", failures.Zip(ends, (failure, end) => failure < end ? 1.0 : 0))
            .WithColumn("time", failures.Zip(ends, Math.Min));
    }
}
