using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// R 4.2.2 with survival 3.5-3 and Matching 4.10-8. The commands are in references.R, beside this file.
/// </summary>
public class ComparatorReferenceTests
{
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());
    private static readonly Study Crude = Study.Of("hormon").WithAdjustment(Adjustment.None());
    private static readonly Study WithOutcomeModel = Training.WithPrognostic(
        PrognosticModel.Linear("re78", "age + educ + re75"));

    [Theory]
    [InlineData("(Intercept)", 0.6019712875155, 0.3114468550157)]
    [InlineData("age", 0.0077488652698, 0.0042194206812)]
    [InlineData("nodes", 0.0121041916058, 0.0068413619199)]
    public void Standard_errors_of_the_score_equal_glm(string name, double logistic, double probit)
    {
        double Error(PropensityModel model) =>
            Hormone
                .WithPropensity(model)
                .Adjust(Rotterdam)
                .PropensityModels[0]
                .Coefficients.Single(coefficient => coefficient.Name == name)
                .StandardError;

        Error(PropensityModel.Logistic(RotterdamCovariates)).ShouldBeNear(logistic);
        Error(PropensityModel.Probit(RotterdamCovariates)).ShouldBeNear(probit);
    }

    [Theory]
    [InlineData(CoxTies.Breslow, -0.26468768754, 0.12954704000)]
    [InlineData(CoxTies.Efron, -0.26457798740, 0.12961301092)]
    public void Weighted_Cox_model_with_covariates_equals_coxph_and_is_labelled_conditional(
        CoxTies ties,
        double estimate,
        double error)
    {
        HazardRatioResult result = Weighted
            .HazardRatio("dtime", "death")
            .WithCovariates("age + size + nodes")
            .WithTies(ties)
            .WithVariance(VarianceMethod.Robust())
            .Fit(Rotterdam);

        result.LogHazardRatio.Estimate.ShouldBeNear(estimate);
        result.LogHazardRatio.StandardError.ShouldBeNear(error);
        result.IsConditional.Should().BeTrue();
        result.ToString().Should().Contain("conditional on age + size + nodes").And.NotContain("marginal");
    }

    // The design formula has the factor n / (n − 1) for its 16 clusters, which coxph leaves out.
    [Fact]
    public void Cluster_robust_error_equals_coxph() =>
        Crude
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters("year"))
            .HazardRatio("dtime", "death")
            .Fit(Rotterdam)
            .LogHazardRatio.StandardError.ShouldBeNear(0.12305813389 * Math.Sqrt(16.0 / 15));

    [Fact]
    public void Stabilized_overlap_and_trimmed_weights_equal_coxph()
    {
        static double Estimate(Study study) =>
            study.HazardRatio("dtime", "death").Fit(Rotterdam).LogHazardRatio.Estimate;

        Estimate(Hormone.WithAdjustment(Adjustment.Weighting().WithStabilization())).ShouldBeNear(-0.31110931227);
        Estimate(Weighted.WithEstimand(Estimand.Ato)).ShouldBeNear(-0.13371620252);
        Estimate(Hormone.WithAdjustment(Adjustment.Weighting().WithTrimming(0.05))).ShouldBeNear(0.040400526916);
    }

    [Fact]
    public void Weighted_curves_and_their_bands_equal_survfit()
    {
        // survfit takes the weights as fixed.
        SurvivalCurves curves =
            Weighted.HazardRatio("dtime", "death").WithVariance(VarianceMethod.Robust()).Fit(Rotterdam).Curves;
        static double[] Figures(SurvivalPoint point) => [point.Survival, point.StandardError, point.Lower, point.Upper];

        Figures(curves.Control.At(1825))
            .ShouldBeNear([0.7352222474060, 0.0094751040436, 0.7161200862393, 0.7532689644943]);
        Figures(curves.Treated.At(1825))
            .ShouldBeNear([0.7727693137204, 0.0327428937727, 0.7006427185462, 0.8296274714660]);
    }

    [Fact]
    public void Crude_restricted_means_equal_survfit()
    {
        RestrictedMeanResult result = Crude.RestrictedMean("dtime", "death", 3650).Fit(Rotterdam);

        new[]
        {
            result.Control.Estimate,
            result.Treated.Estimate,
            result.Control.StandardError,
            result.Treated.StandardError,
        }.ShouldBeNear([2821.348325225, 2494.395218315, 22.524280124, 68.803386113]);
        result.Ratio.Estimate.ShouldBeNear(2494.395218315 / 2821.348325225);
        (result.Ratio.StandardError / result.Ratio.Estimate).ShouldBeNear(
            double.Hypot(22.524280124 / 2821.348325225, 68.803386113 / 2494.395218315));
    }

    [Fact]
    public void Tian_regression_equals_lm_with_censoring_weights() =>
        Crude
            .WithAdjustment(Adjustment.OutcomeRegression("age + size + nodes"))
            .RestrictedMean("dtime", "death", 3650)
            .Fit(Rotterdam)
            .Difference.Estimate.ShouldBeNear(37.922961735);

    [Theory]
    [InlineData(CovariateDistance.Standardized, -732.05556869)]
    [InlineData(CovariateDistance.Mahalanobis, -655.56720991)]
    public void Covariate_matching_equals_Match(CovariateDistance distance, double estimate) =>
        Earnings(
                Study.Of("treat"),
                Adjustment
                    .CovariateMatching("age + educ + re74 + re75", 2)
                    .WithDistance(distance)
                    .WithoutBiasCorrection())
            .ShouldBeNear(estimate);

    [Fact]
    public void Weighting_estimators_equal_their_formulas()
    {
        Earnings(WithOutcomeModel, Adjustment.AugmentedWeighting().WithoutNormalization()).ShouldBeNear(217.13616401);
        Earnings(WithOutcomeModel, Adjustment.MultiplyRobustWeighting()).ShouldBeNear(-46.270101413);
        Earnings(Training, Adjustment.Weighting().WithoutNormalization()).ShouldBeNear(-449.78687538);
        Earnings(Training.WithEstimand(Estimand.Att), Adjustment.Stratification(5)).ShouldBeNear(731.94450125);
    }

    private static double Earnings(Study study, Adjustment adjustment) =>
        study
            .WithAdjustment(adjustment)
            .MeanDifference("re78")
            .WithVariance(VarianceMethod.None())
            .Fit(Lalonde)
            .Difference.Estimate;
}
