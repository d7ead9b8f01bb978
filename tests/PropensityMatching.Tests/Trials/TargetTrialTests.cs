using Newtonsoft.Json;
using static PropensityMatching.Tests.TrialData;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace PropensityMatching.Tests;

public class TargetTrialTests
{
    private static readonly RiskEstimator Risk = Sequential.Risk("event", 6);
    private static readonly RiskResult Fitted = Risk.Fit(Periods);

    // The events of every third person become competing ones, and persons come in 40 sites.
    private static readonly StudyData Richer = Periods
        .WithColumn("other", row => row.Number("id") % 3 == 0 ? row.Number("event") : 0)
        .WithColumn("own", row => row.Number("event") - row.Number("other"))
        .WithColumn("site", row => row.Number("id") % 40);

    [Fact]
    public void A_small_trial_is_as_worked_by_hand()
    {
        // Half of the untreated start in each period, and no one stops.
        StudyData data = SurvivalData.Table(
            ("id", [1, 1, 2, 3, 3, 4, 4]),
            ("period", [0, 1, 0, 0, 1, 0, 1]),
            ("treated", [1, 1, 1, 0, 1, 0, 0]),
            ("event", [0, 0, 1, 0, 1, 0, 0]));
        RiskResult result = TargetTrial.Of("treated", "id", "period")
            .WithPropensity("1")
            .WithStrategies(Strategy.StartWithin(2), Strategy.Never())
            .Risk("event", 2)
            .WithVariance(VarianceMethod.None())
            .Fit(data);

        // One of four has the event in the free period. In the next, person 3 has it and stands for person 4 too.
        result.Treated[0].Estimate.ShouldBeNear(1 - (3.0 / 4 * (1 - (2.0 / 3))));
        result.Control[0].Estimate.Should().Be(0);
        result.Sample.Trial!.Treated.Periods.Select(period => (period.AtRisk, period.Departures, period.Events))
            .Should().Equal((4, 0, 1), (2, 1, 1));
        result.Sample.Trial.Control.Periods.Select(period => period.MeanWeight).ShouldBeNear([2, 4]);
    }

    [Fact]
    public void Neither_the_order_of_the_rows_nor_the_threads_matter()
    {
        RiskEstimator Resampled(int threads) =>
            Sequential.WithMaxThreads(threads).Risk("event", 6).WithVariance(VarianceMethod.Bootstrap(8));

        Risk.Fit(Periods.Shuffled()).Effects.Should().Equal(Fitted.Effects);
        Resampled(1).Fit(Periods.Shuffled()).Replicates.Should().Equal(Resampled(3).Fit(Periods).Replicates);
    }

    [Fact]
    public void The_incidences_of_two_causes_add_up_to_the_risk_of_either()
    {
        double Incidence(string cause, string other) =>
            Sequential.WithCompetingEvents(other).Risk(cause, 6).Fit(Richer).Treated[0].Estimate;

        (Incidence("own", "other") + Incidence("other", "own")).ShouldBeNear(Fitted.Treated[0].Estimate, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_default_error_is_close_to_that_of_leaving_out_each_cluster(int kind)
    {
        TargetTrial trial = Sequential.WithClusters("site").WithCompetingEvents("other");
        TargetTrial graced = trial.WithStrategies(Strategy.StartWithin(2), Strategy.StartWhen("marker > 1"));
        Effect Fit(StudyData data) => kind switch
        {
            0 => trial.WithEstimand(Estimand.Att).WithTruncation(1.5).Risk("own", 4).Fit(data).Differences[0],
            1 => graced.RestrictedMean("own", 4).Fit(data).Difference,
            _ => trial.HazardRatio("own", 4).WithFineGrayByArm().Fit(data).LogHazardRatio,
        };
        IReadOnlyList<double> sites = Richer.Numbers("site");
        StudyData data = Richer.Take([.. Richer.RowsWhere(row => sites[row] < 20)]);

        double[] leftOut =
            [.. Enumerable.Range(0, 20).Select(site => Fit(data.Where(row => row.Number("site") != site)).Estimate)];

        double mean = leftOut.Average();
        Fit(data).StandardError.ShouldBeNear(Math.Sqrt(0.95 * leftOut.Sum(value => Math.Pow(value - mean, 2))), 0.05);
    }

    [Fact]
    public void The_curves_are_the_risks_with_their_errors()
    {
        SurvivalCurve curve = Fitted.Curves.Treated;

        curve.At(6).Risk.ShouldBeNear(Fitted.Treated[0].Estimate);
        curve.At(6).StandardError.ShouldBeNear(Fitted.Treated[0].StandardError);
        curve.Band[^1].RiskUpper.Should().BeGreaterThan(curve.At(6).RiskUpper);
        curve.AtRisk(6).Used.Should().Be(Fitted.Sample.Trial!.Treated.Periods[5].AtRisk);
    }

    [Fact]
    public void The_flow_accounts_for_every_clone()
    {
        IReadOnlyList<FlowStep> steps = Fitted.Sample.Flow().Steps;
        int clones = steps.Single(step => step.Description.StartsWith("Clones: ", StringComparison.Ordinal)).Count;

        clones.Should().Be(2 * (int)Periods.Numbers("eligible").Sum());
        (steps.Where(step => step.IsRemoval).Sum(step => step.Count) + steps[^1].Count).Should().Be(clones);
    }

    [Fact]
    public void The_diagnostics_show_a_covariate_that_the_model_leaves_out()
    {
        static double Gap(RiskResult result) =>
            result.Sample.Trial!.Treated.Periods[0].Balance.Single(one => one.Name == "marker").DifferenceAfter;

        Gap(Fitted).Should().BeInRange(-0.05, 0.05);
        Gap(Sequential.WithPropensity("male + age").Risk("event", 6).Fit(Periods)).Should().BeGreaterThan(0.3);
    }

    [Fact]
    public void A_strategy_that_too_few_follow_is_warned_of_with_a_horizon_that_serves()
    {
        StudyData few = Periods.Where(row => row.Number("id") <= 500);

        StudyWarning warning = TrialData.Single.Risk("event", 12).Fit(few).Warnings
            .Single(each => each.Message.Contains("followed to the horizon", StringComparison.Ordinal));
        int horizon = int.Parse(warning.Message.Split("at most ")[1].Split(',')[0], provider: null);

        TrialData.Single.Risk("event", horizon).Fit(few).Warnings
            .Should().NotContain(each => each.Message.Contains("followed to the horizon"));
    }

    [Theory]
    [InlineData("period", 1, 0, "*repeats a period for person '1'*")]
    [InlineData("period", 0, -3, "*skips a period for person '1'*")]
    [InlineData("period", 0, 0.5, "*not a whole number for person '1'*")]
    [InlineData("event", 0, 1, "*before the last period for person '1'*")]
    [InlineData("lost", 0, 1, "*before the last period for person '1'*")]
    [InlineData("treated", 1, 2, "*is neither*for person '1'*")]
    [InlineData("eligible", 1, 2, "*neither 0 nor 1 for person '1'*")]
    [InlineData("marker", 1, double.NaN, "*is missing for person '1'*")]
    public void Faults_are_refused_by_person(string column, int row, double value, string message) =>
        Assert.Throws<StudyDataException>(() => Risk.Fit(Periods.WithCell(column, row, value)))
            .Message.Should().Match(message);

    [Fact]
    public void What_a_trial_does_not_serve_is_refused()
    {
        Assert.Throws<InvalidOperationException>(() => Risk.WithVariance(VarianceMethod.Jackknife()))
            .Message.Should().Contain("ApproximateJackknife");
        Assert.Throws<InvalidOperationException>(
            () => Sequential.HazardRatio("event", 6).WithCovariates("age").Fit(Periods));
        Assert.Throws<StudyDataException>(() => Sequential.Risk("event", 13).Fit(Periods));
        Assert.Throws<StudyDataException>(() => Sequential.WithPropensity("age + lost").Risk("event", 6).Fit(Periods));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sequential.Risk("event", 2.5));
        Assert.Throws<EstimationException>(() => Risk.FitSubgroups(Periods, "flare")).Message.Should()
            .Contain("whole persons");
    }

    [Fact]
    public void A_trial_its_estimators_and_its_results_go_to_JSON_and_back()
    {
        TargetTrial trial = Sequential
            .WithTreatedValue("1")
            .WithStrategies(Strategy.StartWithin(3), Strategy.StartWhen("marker > 1"))
            .WithCompetingEvents("other")
            .WithEstimand(Estimand.Att)
            .WithTruncation(20)
            .WithClusters("site")
            .WithSeed(3)
            .WithMaxThreads(2);
        object[] values =
        [
            trial,
            trial.Risk("own", 2, 4),
            trial.RestrictedMean("own", 4).WithVariance(VarianceMethod.Bootstrap(50)),
            trial.HazardRatio("own", 4).WithTies(CoxTies.Efron),
            Fitted.Summary,
            Fitted.Sample.Trial!,
        ];

        values.Should().AllSatisfy(value =>
        {
            JsonSerializer.Deserialize(JsonSerializer.Serialize(value), value.GetType()).Should().Be(value);
            JsonConvert.DeserializeObject(JsonConvert.SerializeObject(value), value.GetType()).Should().Be(value);
        });
        JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(Fitted))!.Effects.Should()
            .Equal(Fitted.Effects);
    }

    [Fact]
    public void Subgroups_are_trials_of_their_own()
    {
        RiskEstimator risk = Sequential.WithPropensity("age + marker").WithLoss("lost", "marker").Risk("event", 6);
        Effect[] alone =
        [
            .. Enumerable.Range(0, 2)
                .Select(sex => risk.Fit(Periods.Where(row => row.Number("male") == sex)).Differences[0]),
        ];

        SubgroupResult<RiskResult> bySex = risk.FitSubgroups(Periods, "male");

        bySex.Results.Select(level => level.Differences[0].StandardError)
            .ShouldBeNear(alone.Select(each => each.StandardError));
        double z =
            (alone[0].Estimate - alone[1].Estimate) / Math.Sqrt(alone.Sum(each => Math.Pow(each.StandardError, 2)));
        bySex.InteractionPValue.Should()
            .BeApproximately(2 * Distributions.LowerTail(-Math.Abs(z), double.PositiveInfinity), 0.02);
    }

    [Fact]
    public void Completed_data_sets_are_pooled()
    {
        StudyData[] sets = [Periods, Periods.WithColumn("marker", row => Math.Round(row.Number("marker")))];

        Risk.FitImputed(sets).Effects[0].Estimate.ShouldBeNear(sets.Average(set => Risk.Fit(set).Effects[0].Estimate));
    }

    [Fact]
    public void A_strategy_without_events_has_a_risk_with_a_limit_and_no_hazard_ratio()
    {
        StudyData data = Periods.WithColumn("event", row => row.Number("event") * (1 - row.Number("treated")));

        Effect risk = Risk.Fit(data).Treated[0];

        // Three events in the effective size would be a risk of 3 / 244 to 3 / 464.
        (risk.Estimate, risk.Lower).Should().Be((0, 0));
        risk.Upper.Should().BeInRange(0.004, 0.015);
        Assert.Throws<EstimationException>(() => Sequential.HazardRatio("event", 6).Fit(data));
    }

    [Fact]
    public void The_report_has_the_protocol_the_flow_and_each_period() =>
        Fitted.ToHtml().Should().ContainAll(
            "The protocol of the target trial",
            "The start of every eligible period",
            "The flow of persons, trials and clones",
            "Baseline characteristics at time zero",
            "<th scope=\"row\">6</th><td>354</td><td>90.8</td>",
            "1,500 persons entered 7,336 trials");

    [Fact]
    public void A_fit_reports_progress_and_can_be_cancelled_from_it()
    {
        using var source = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => Risk.Fit(Periods, new Cancelling(source), source.Token));
    }

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<ReplicateProgress>
    {
        public void Report(ReplicateProgress value) => source.Cancel();
    }
}
