using System.Collections.Concurrent;

namespace PropensityMatching.Tests;

public class CrossFittingTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(480, seed: 1).WithColumn("row", row => row.Index);
    private static readonly Study Augmented = Study.Of("treated").WithAdjustment(Adjustment.AugmentedWeighting());

    [Theory]
    [InlineData("row")]
    [InlineData("cluster")]
    public void No_row_or_cluster_is_scored_by_a_model_that_saw_it(string unit)
    {
        ConcurrentBag<double[]> heldOut = [];
        var spy = new Learner(training => rows =>
        {
            rows.Select(row => row[0]).Should().NotIntersectWith(training.Rows.Select(row => row[0]));
            heldOut.Add([.. rows.Select(row => row[0]).Distinct().Order()]);
            return [.. rows.Select(_ => 0.5)];
        });

        Augmented
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters(unit))
            .WithPropensity(PropensityModel.Learned(unit, spy))
            .WithPrognostic(PrognosticModel.Learned("y", unit, spy))
            .Adjust(Data);

        // The propensity and both arms' outcomes share their folds, which hold each unit once.
        heldOut.Should().HaveCount(15);
        heldOut.DistinctBy(fold => fold[0]).SelectMany(fold => fold)
            .Should().BeEquivalentTo(Data.Numbers(unit).Distinct());
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void The_estimate_and_its_error_are_those_of_the_efficient_influence_function(Estimand estimand)
    {
        Effect effect = Augmented
            .WithEstimand(estimand)
            .WithPropensity(PropensityModel.Learned("score", Learner.Predicting(row => row[0])))
            .WithPrognostic(PrognosticModel.Learned("y", "x3", Learner.Predicting(row => row[0])))
            .MeanDifference("y").WithVariance(VarianceMethod.Linearization()).Fit(Data).Difference;

        // Both arms have the same predictions, so the effect is the difference of their weighted mean residuals.
        double estimate = 0;
        double variance = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            int[] rows = [.. Enumerable.Range(0, 480).Where(row => Data.Numbers("treated")[row] == arm)];
            double[] residuals = [.. rows.Select(row => Data.Numbers("y")[row] - Data.Numbers("x3")[row])];
            double[] weights = [.. rows.Select(row => Data.Numbers("score")[row]).Select(score =>
                (estimand == Estimand.Att ? score : 1) / (arm == 1 ? score : 1 - score))];
            double total = weights.Sum();
            double mean = residuals.Zip(weights, (residual, weight) => residual * weight).Sum() / total;
            estimate += arm == 1 ? mean : -mean;
            variance +=
                residuals.Zip(weights, (residual, weight) => Math.Pow((residual - mean) * weight / total, 2)).Sum();
        }

        effect.Estimate.ShouldBeNear(estimate, 1e-9);
        effect.StandardError.ShouldBeNear(Math.Sqrt(variance * 480 / 479), 1e-9);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void The_default_error_follows_the_jackknife_through_the_recalibration(Estimand estimand)
    {
        MeanDifferenceEstimator estimator = Augmented
            .WithEstimand(estimand)
            .WithPropensity(PropensityModel.Lasso(SimulatedCohort.Covariates).WithPenalty(0.06))
            .WithPrognostic(PrognosticModel.Lasso("y", SimulatedCohort.Covariates).WithPenalty(0.5))
            .MeanDifference("y");

        estimator.Fit(Data).Difference.StandardError
            .ShouldBeNear(estimator.WithVariance(VarianceMethod.Jackknife()).Fit(Data).Difference.StandardError, 0.005);
    }

    [Fact]
    public void One_wild_score_is_capped_and_reported()
    {
        int control = Data.Numbers("treated").ToList().IndexOf(0);
        Study study = Augmented
            .WithEstimand(Estimand.Att)
            .WithPropensity(PropensityModel.Learned("row", Learner.Predicting(row => row[0] == control ? 0.9999 : 0.5)))
            .WithPrognostic(PrognosticModel.Linear("y", "x3"));
        static double Excess(AdjustedSample sample) =>
            sample.Rows.Max(row => row.Weight) / sample.Rows.Last(row => row.IsTreated == false).Weight;

        AdjustedSample capped = study.Adjust(Data);
        AdjustedSample stated = study.WithAdjustment(Adjustment.AugmentedWeighting().WithTruncation(500)).Adjust(Data);

        double treated = Data.Numbers("treated").Sum();
        Excess(capped).ShouldBeNear(2 * Math.Sqrt(480 - treated) * treated / (480 - treated));
        capped.Warnings.Should().Contain(warning => warning.Message.Contains("1 row that the weight there was capped"));
        Excess(stated).ShouldBeNear(500);
    }

    [Fact]
    public void A_learner_gets_the_survey_weights_and_the_kind_of_response()
    {
        ConcurrentBag<TrainingSet> seen = [];
        var spy = new Learner(training =>
        {
            seen.Add(training);
            return rows => [.. rows.Select(_ => 0.5)];
        });

        Augmented.WithSurvey(SurveyDesign.Of("weight")).WithSeed(7)
            .WithPropensity(PropensityModel.Learned("weight + x1", spy))
            .WithPrognostic(PrognosticModel.Learned("y", "weight + x1", spy))
            .Adjust(Data);

        seen.Count(training => training.IsBinary).Should().Be(5);
        foreach (TrainingSet training in seen)
        {
            double mean = training.Rows.Average(row => row[0]);
            training.Weights.ShouldBeNear(training.Rows.Select(row => row[0] / mean));
            training.ColumnNames.Should().Equal("weight", "x1");
            training.Seed.Should().Be(7);
        }
    }

    [Theory]
    [InlineData(1.5, "not a probability")]
    [InlineData(double.NaN, "not a probability")]
    [InlineData(1, "exactly 0 or 1")]
    public void Faulty_predictions_are_refused(double prediction, string message) =>
        FluentActions
            .Invoking(() => PropensityModel.Learned("x1", Learner.Predicting(_ => prediction)).Fit(Data, "treated"))
            .Should().Throw<EstimationException>().WithMessage($"*{message}*");

    [Fact]
    public void An_arm_in_one_cluster_is_refused() =>
        FluentActions
            .Invoking(() => Study.Of("treated")
                .WithPropensity(PropensityModel.Lasso("x1 + x2"))
                .WithAdjustment(Adjustment.Weighting())
                .WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster"))
                .Adjust(Data.WithColumn("treated", row => row.Number("cluster") == 0 ? 1 : 0)))
            .Should().Throw<EstimationException>().WithMessage("The treated arm has too few clusters*");
}
