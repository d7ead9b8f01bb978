namespace PropensityMatching.Tests;

/// <summary>Matching with replacement under survey weights.</summary>
public class SurveyMatchingTests
{
    private static readonly Study Surveyed = Study.Of("treated").WithSurvey(SurveyDesign.Of("weight"));

    [Fact]
    public void Donors_share_a_row_s_weight_in_proportion_to_their_own()
    {
        StudyData data = StudyData.Empty
            .WithColumn("e", [0.5, 0.58, 0.45, 0.56, 0.65, 0.1])
            .WithColumn("treated", [1, 1, 0, 0, 0, 0])
            .WithColumn("weight", [12, 10, 1, 3, 2, 7]);
        AdjustedSample sample = Surveyed.WithPropensity(PropensityModel.Known("e"))
            .WithAdjustment(Adjustment.NearestNeighbor(2))
            .WithEstimand(Estimand.Att)
            .Adjust(data);

        sample.Weights.ShouldBeNear([12, 10, 3, 9 + 6, 4, 0]);
        sample.ToMatchTable().Numbers("share").ShouldBeNear([0.25, 0.75, 0.6, 0.4]);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void On_categories_it_is_weighting_by_a_saturated_score(Estimand estimand)
    {
        Study study = PublicData.Sex.WithPropensity("factor(race) * agecat").WithEstimand(estimand);

        Effect matched = study.MeanDifference("HI_CHOL").Fit(PublicData.Nhanes).Difference;
        Effect weighted = study.WithAdjustment(Adjustment.Weighting()).MeanDifference("HI_CHOL")
            .Fit(PublicData.Nhanes).Difference;

        matched.Estimate.ShouldBeNear(weighted.Estimate);
        matched.StandardError.ShouldBeNear(weighted.StandardError, 0.05);
    }

    [Fact]
    public void The_survey_bootstraps_agree_with_the_formula_after_double_score_matching()
    {
        StudyData data = SimulatedCohort.Draw(600, seed: 5);
        MeanDifferenceEstimator estimator = Surveyed.WithPropensity("x1 + x2")
            .WithPrognostic(PrognosticModel.Linear("y", SimulatedCohort.Covariates))
            .WithAdjustment(Adjustment.DoubleScore(3))
            .MeanDifference("y");
        double ErrorBy(VarianceMethod method) => estimator.WithVariance(method).Fit(data).Difference.StandardError;

        // Three Monte Carlo errors of 200 replicates.
        ErrorBy(VarianceMethod.RaoWuBootstrap(200)).ShouldBeNear(ErrorBy(VarianceMethod.Asymptotic()), 0.15);
        ErrorBy(VarianceMethod.SitterBootstrap(200)).ShouldBeNear(ErrorBy(VarianceMethod.Asymptotic()), 0.15);
    }

    [Fact]
    public void Sampling_that_depends_on_the_outcome_is_warned_of_and_the_advice_works()
    {
        var random = new RandomStream(seed: 1, stream: 0);
        StudyData population = SimulatedCohort.Draw(6000, seed: 2, intercept: -1);
        StudyData sampled = population
            .WithColumn("weight", population.Numbers("y").Select(y => y > 0 ? 1 : 4))
            .Where(row => random.NextUniform() * row.Number("weight") < 1);
        Study study = Surveyed.WithPropensity("x1 + x2").WithEstimand(Estimand.Att);

        MeanDifferenceResult matched = study.MeanDifference("y").Fit(sampled);
        Effect weighted = study.WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(sampled).Difference;

        matched.Difference.Upper.Should().BeNegative("the true effect of zero is missed");
        matched.Warnings.ShouldWarn(WarningCode.ResidualBias, "Sampling seems to depend on the outcome*Weighting*");
        weighted.PValue.Should().BeGreaterThan(0.01);
        study.MeanDifference("y").Fit(population).Warnings.ShouldNotWarn(WarningCode.ResidualBias);
    }
}
