using Newtonsoft.Json;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace PropensityMatching.Tests;

public class ArmsTests
{
    private const string Covariates = "sex + age + obstruct + perfor + adhere + extent + surg + node4";

    private static readonly StudyData Colon = PublicData.Colon;
    private static readonly FollowUp Death = FollowUp.Of("time", "status");

    private static readonly Study Weighted =
        Study.Of("rx").WithPropensity(Covariates).WithAdjustment(Adjustment.Weighting()).WithTreatedValue("Lev");

    private static readonly ArmsResult<MeanDifferenceResult> Means =
        Weighted.MeanDifference("status").FitArms(Colon, "Obs");

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    // R 4.2.2: nnet::multinom for the scores, weighted means, coxph of two arms alone, and 400 bootstrap replicates.
    [Theory]
    [InlineData(Estimand.Ate, -0.024182228409, -0.12268785474, -0.058843482595, -0.35313608853, 0.037112)]
    [InlineData(Estimand.Att, -0.02090741503, -0.13440463684, -0.04957360576, -0.38783763119, 0.039628)]
    [InlineData(Estimand.Ato, -0.024952863799, -0.1224060622, -0.060901714311, -0.35241123597, 0.037905)]
    public void Weighting_agrees_with_R(
        Estimand estimand, double lev, double both, double logLev, double logBoth, double error)
    {
        Study study = Weighted.WithEstimand(estimand);
        ArmsResult<MeanDifferenceResult> means = study.MeanDifference("status").FitArms(Colon, "Obs");
        ArmsResult<HazardRatioResult> hazards = study.HazardRatio(Death).FitArms(Colon, "Obs");

        means.Effects.Select(effect => effect.Estimate).ShouldBeNear([lev, both, both - lev]);
        means.Between("Lev+5FU", "Obs").Difference.StandardError.ShouldBeNear(error, 0.1);
        hazards.Results.Take(2).Select(pair => pair.LogHazardRatio.Estimate).ShouldBeNear([logLev, logBoth]);
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Every_effect_gives_an_arm_one_value_in_all_pairs_or_is_refused_by_name(int index)
    {
        const string Terms = "x1 + x2 + x3";
        StudyData data =
            SimulatedCohort.Draw(360, seed: 1).Change("treated", (treated, row) => row % 7 < 2 ? 2 : treated);
        Study study = Study.Of("treated").WithAdjustment(Case.Adjustments[index]).WithPropensity(Terms)
            .WithEstimand(Case.Adjustments[index].Traits.Estimands[^1] == Estimand.Ate ? Estimand.Ate : Estimand.Att)
            .WithTreatedValue(2)
            .WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"));
        Study ofMeans = study.WithPrognostic(PrognosticModel.Linear("y", Terms));
        Study ofTimes = study.WithPrognostic(PrognosticModel.Cox("time", "status", Terms));
        if (!Case.Adjustments[index].Traits.ServesManyArms)
        {
            Assert.Throws<InvalidOperationException>(() => ofMeans.MeanDifference("y").FitArms(data, "0"))
                .Message.Should().Contain("Valid adjustments for three or more arms").And.Contain("Weighting");
            return;
        }

        AddsUp(ofMeans.MeanDifference("y").FitArms(data, "0"));
        AddsUp(ofMeans.QuantileDifference("y", 0.5).WithVariance(VarianceMethod.None()).FitArms(data, "0"));
        AddsUp(ofTimes.Risk(FollowUp.Of("time", "status"), 1).FitArms(data, "0"));
        AddsUp(ofTimes.RestrictedMean("time", "status", 2).FitArms(data, "0"));
        ofTimes.HazardRatio("time", "status").FitArms(data, "0").OverallPValue.Should().BeInRange(0, 1);
    }

    [Fact]
    public void Matching_imputes_each_arm_from_the_nearest_row_on_its_own_score()
    {
        StudyData data =
            SimulatedCohort.Draw(200, seed: 4).Change("treated", (treated, row) => row % 3 == 0 ? 2 : treated);
        (IReadOnlyList<double> arms, IReadOnlyList<double> outcomes) = (data.Numbers("treated"), data.Numbers("y"));

        ArmsResult<MeanDifferenceResult> result =
            Study.Of("treated").WithPropensity("x1 + x2").MeanDifference("y").FitArms(data, "0");

        foreach ((int arm, StudyArm own) in result.Arms.Index())
        {
            int[] donors = [.. Enumerable.Range(0, 200).Where(row => arms[row] == arm)];
            own.Effects[0].Estimate.ShouldBeNear(
                own.Scores.Average(score => outcomes[donors.MinBy(donor => Math.Abs(own.Scores[donor] - score))]));
        }
    }

    [Fact]
    public void Learned_scores_and_imputed_data_serve_too()
    {
        ArmsResult<MeanDifferenceResult> learned = Weighted.WithAdjustment(Adjustment.AugmentedWeighting())
            .WithPropensity(PropensityModel.Lasso(Covariates))
            .WithPrognostic(PrognosticModel.Flexible("status", "age + node4 + extent"))
            .MeanDifference("status")
            .FitArms(Colon, "Obs");
        IReadOnlyList<StudyData> completed =
            Imputation.ChainedEquations(3).Impute(Colon, "rx", "age", "nodes", "status");
        MeanDifferenceEstimator estimator = Weighted.WithPropensity("age + nodes").MeanDifference("status");

        ArmsResult<PooledResult> pooled = estimator.FitArms(completed, "Obs");

        AddsUp(learned);
        learned.Arms.Sum(arm => arm.Scores[0]).ShouldBeNear(1);
        learned.Effects[1].Estimate.Should().BeApproximately(Means.Effects[1].Estimate, 0.02);
        pooled.Between("Lev", "Obs").Effects[0].Estimate
            .ShouldBeNear(completed.Average(data => estimator.FitArms(data, "Obs").Effects[0].Estimate));
        pooled.OverallPValue.Should().BeInRange(1e-4, 0.05);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void With_two_arms_it_is_the_ordinary_fit(Estimand estimand)
    {
        MeanDifferenceEstimator estimator = PublicData.Training.WithEstimand(estimand).MeanDifference("re78");
        MeanDifferenceResult plain = estimator.Fit(PublicData.Lalonde);

        ArmsResult<MeanDifferenceResult> arms = estimator.FitArms(PublicData.Lalonde, "0");

        arms.Between("1", "0").Should().Be(plain);
        arms.Between("0", "1").Difference.Estimate.ShouldBeNear(-plain.Difference.Estimate);
        arms.OverallPValue.Should().Be(plain.Difference.PValue);
        arms.Simultaneous()[0].Upper.ShouldBeNear(plain.Difference.Upper, 1e-12);
    }

    [Fact]
    public void The_reference_changes_no_comparison_and_no_test()
    {
        ArmsResult<MeanDifferenceResult> other = Weighted.MeanDifference("status").FitArms(Colon, "Lev+5FU");

        other.Between("Lev", "Obs").Difference.StandardError.ShouldBeNear(Means.Effects[0].StandardError);
        other.OverallPValue.ShouldBeNear(Means.OverallPValue);
    }

    [Fact]
    public void Without_adjustment_the_test_and_the_trend_are_those_of_independent_means()
    {
        ArmsResult<MeanDifferenceResult> crude =
            Study.Of("rx").WithAdjustment(Adjustment.None()).MeanDifference("age").FitArms(Colon, "Obs");

        Effect[] means = [.. crude.Arms.Select(arm => arm.Effects[0])];
        double Precision(Effect mean) => Math.Pow(mean.StandardError, -2);
        double pooled = means.Sum(mean => Precision(mean) * mean.Estimate) / means.Sum(Precision);
        crude.OverallPValue.ShouldBeNear(
            Math.Exp(-means.Sum(mean => Precision(mean) * Math.Pow(mean.Estimate - pooled, 2)) / 2));
        Effect trend = crude.Trend("Obs", "Lev", "Lev+5FU");
        trend.Estimate.ShouldBeNear(crude.Effects[1].Estimate / 2);
        trend.StandardError.ShouldBeNear(crude.Effects[1].StandardError / 2);
    }

    // R 4.2.2: ptukey(sqrt(2) * qnorm(1 - 0.01 / 2), k, Inf, lower.tail = FALSE).
    [Theory]
    [InlineData(3, 0.0270222)]
    [InlineData(6, 0.103195)]
    public void Equally_precise_arms_get_the_studentized_range(int count, double tail)
    {
        double[][] loadings =
        [
            .. from first in Enumerable.Range(0, count)
               from second in Enumerable.Range(0, first)
               select Enumerable.Range(0, count).Select(arm => arm == first ? 1.0 : arm == second ? -1 : 0).ToArray(),
        ];
        var largest = new LargestOfNormals(loadings, isTwoSided: true);

        largest.TailFor(0.01).ShouldBeNear(tail, 0.02);
        largest.SingleTailFor(tail).ShouldBeNear(0.01, 0.02);
    }

    [Fact]
    public void Balance_is_the_worst_over_the_pairs_and_the_result_opens_as_its_summary()
    {
        Means.Balance.Covariates[0].Before.StandardizedDifference.Should()
            .Be(Means.Results.Max(pair => Math.Abs(pair.Sample.Balance.Covariates[0].Before.StandardizedDifference)));
        JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(Means)).Should().Be(Means.Summary);
        JsonConvert.DeserializeObject<ResultSummary>(JsonConvert.SerializeObject(Means)).Should().Be(Means.Summary);
        Weighted.WithMaxThreads(1).MeanDifference("status").FitArms(Colon, "Obs").Should().Be(Means);
    }

    [Fact]
    public void Faults_are_refused_by_name()
    {
        MeanDifferenceEstimator estimator = Weighted.MeanDifference("status");
        StudyData Few(int rows) =>
            Colon.WithColumn(
                "rx", Enumerable.Range(0, 929).Select(row => row < rows ? "Rare" : row % 2 == 0 ? "Obs" : "Lev"));

        Assert.Throws<StudyDataException>(() => estimator.Fit(Colon)).Message.Should().Contain("FitArms");
        Assert.Throws<StudyDataException>(() => estimator.FitArms(Colon, "Placebo")).Message
            .Should().Contain("'Placebo'");
        Assert.Throws<StudyDataException>(() => estimator.FitArms(Few(1), "Obs")).Message.Should().Contain("'Rare'");
        Assert.Throws<EstimationException>(() => estimator.FitArms(Few(9), "Obs")).Message.Should().Contain("'Rare'");
        Assert.Throws<StudyDataException>(
            () => Study.Of("age").WithPropensity("sex").MeanDifference("status").FitArms(Colon, "50"))
            .Message.Should().Contain("2 to 20 arms");
        Assert.Throws<InvalidOperationException>(() =>
                Study.Of("rx").WithPropensity("sex").WithEstimand(Estimand.Att).MeanDifference("status")
                    .FitArms(Colon, "Obs"))
            .Message.Should().Contain("WithTreatedValue");
        Assert.Throws<ArgumentException>(() => Means.Between("Lev", "Placebo"));
    }

    private static void AddsUp<TResult>(ArmsResult<TResult> result)
        where TResult : class =>
        result.Effects[2].Estimate
            .Should().BeApproximately(result.Effects[1].Estimate - result.Effects[0].Estimate, 1e-7);
}
