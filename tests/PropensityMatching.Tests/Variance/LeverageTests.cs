namespace PropensityMatching.Tests;

/// <summary>The one-pass defaults against the replication that each stands for.</summary>
public class LeverageTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(600, seed: 3, intercept: -0.7);
    private static readonly SurveyDesign Sites = SurveyDesign.EqualWeights().WithClusters("cluster");

    private static readonly Study Scored = Study
        .Of("treated")
        .WithPropensity(SimulatedCohort.Covariates)
        .WithPrognostic(PrognosticModel.Linear("y", "x1 + x3 + x4"));

    [Fact]
    public void For_a_crude_mean_the_approximate_jackknife_is_the_jackknife()
    {
        MeanDifferenceEstimator crude = Scored.WithAdjustment(Adjustment.None()).MeanDifference("y");

        Error(crude.WithVariance(VarianceMethod.ApproximateJackknife()))
            .ShouldBeNear(Error(crude.WithVariance(VarianceMethod.Jackknife())));
    }

    [Theory]
    [InlineData(Estimand.Ate, false, false)]
    [InlineData(Estimand.Att, false, true)]
    [InlineData(Estimand.Ate, true, true)]
    [InlineData(Estimand.Att, true, false)]
    public void After_weighting_the_default_is_near_the_jackknife(Estimand estimand, bool isAugmented, bool hasSites)
    {
        Study study = Scored
            .WithEstimand(estimand)
            .WithAdjustment(isAugmented ? Adjustment.AugmentedWeighting() : Adjustment.Weighting());
        MeanDifferenceEstimator estimator = (hasSites ? study.WithSurvey(Sites) : study).MeanDifference("y");

        (Error(estimator) / Error(estimator.WithVariance(VarianceMethod.Jackknife()))).Should().BeInRange(0.97, 1.03);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void After_double_score_matching_the_default_is_near_two_stage_replication(Estimand estimand)
    {
        MeanDifferenceEstimator estimator = Scored
            .WithEstimand(estimand)
            .WithAdjustment(Adjustment.DoubleScore(5))
            .MeanDifference("y");
        double replicated = Error(estimator.WithVariance(VarianceMethod.TwoStageReplication(2000)));

        estimator.Fit(Data).Replicates.Should().BeEmpty();
        (Error(estimator) / replicated).Should().BeInRange(0.93, 1.07);
    }

    [Fact]
    public void Normalized_augmented_weighting_equals_its_formula()
    {
        double[] Column(string name) => [.. Data.Numbers(name)];
        double[] y = Column("y");
        double[] x = Column("x3");
        double[] score = Column("score");
        double[] treated = Column("treated");
        double ArmMean(int arm)
        {
            int[] rows = [.. Enumerable.Range(0, y.Length).Where(row => treated[row] == arm)];
            (double intercept, double slope) = MathNet.Numerics.Fit.Line(
                Array.ConvertAll(rows, row => x[row]), Array.ConvertAll(rows, row => y[row]));
            double Weight(int row) => 1 / (arm == 1 ? score[row] : 1 - score[row]);
            double residual = rows.Sum(row => Weight(row) * (y[row] - intercept - (slope * x[row]))) / rows.Sum(Weight);
            return intercept + (slope * x.Average()) + residual;
        }

        Study study = Scored
            .WithPropensity(PropensityModel.Known("score"))
            .WithPrognostic(PrognosticModel.Linear("y", "x3"))
            .WithAdjustment(Adjustment.AugmentedWeighting());

        study.MeanDifference("y").Fit(Data).Difference.Estimate.ShouldBeNear(ArmMean(1) - ArmMean(0));
    }

    [Fact]
    public void Copies_of_a_row_in_one_cluster_add_no_precision_after_matching()
    {
        StudyData Copies(int count) =>
            "x1 x2 treated y".Split(' ').Aggregate(
                StudyData.Empty.WithColumn("cluster", Enumerable.Range(0, 600 * count).Select(row => row % 600)),
                (data, name) => data.WithColumn(name, Enumerable.Repeat(Data.Numbers(name), count).SelectMany(y => y)));
        MeanDifferenceEstimator matched =
            Study.Of("treated").WithPropensity("x1 + x2").WithSurvey(Sites).MeanDifference("y");

        double once = matched.Fit(Copies(1)).Difference.StandardError;
        double thrice = matched.Fit(Copies(3)).Difference.StandardError;

        (thrice / once).Should().BeInRange(0.9, 1.1);
    }

    [Fact]
    public void An_arm_that_rests_on_one_row_is_refused_an_interval()
    {
        int heavy = Data.Numbers("treated").ToList().IndexOf(1);
        StudyData data = Data.Change("score", (score, row) => row == heavy ? 1e-5 : score);
        MeanDifferenceEstimator estimator = Scored
            .WithPropensity(PropensityModel.Known("score"))
            .WithAdjustment(Adjustment.Weighting())
            .MeanDifference("y");

        estimator.Invoking(fit => fit.Fit(data))
            .Should().Throw<EstimationException>().WithMessage("*treated arm an effective size of 1.0*");
        estimator.WithVariance(VarianceMethod.None()).Fit(data).Difference.Estimate.Should().NotBe(double.NaN);
    }

    [Fact]
    public void Nearly_as_many_terms_as_rows_of_an_arm_are_refused_an_interval()
    {
        var random = new RandomStream(seed: 1, stream: 0);
        string[] names = [.. Enumerable.Range(0, 74).Select(column => $"z{column}")];
        StudyData data = names.Aggregate(
            SimulatedCohort.Draw(224, seed: 1),
            (table, name) => table.WithColumn(name, Enumerable.Range(0, 224).Select(_ => random.NextNormal())));

        Study.Of("treated").WithPropensity(string.Join(" + ", names)).MeanDifference("y")
            .Invoking(estimator => estimator.Fit(data))
            .Should().Throw<EstimationException>().WithMessage("*74 terms*smaller arm*");
    }

    private static double Error(MeanDifferenceEstimator estimator) => estimator.Fit(Data).Difference.StandardError;
}
