using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// R 4.2.2 with survival 3.5-3 and Matching 4.10-8, on rotterdam.csv: <c>glm(hormon ~ ..., binomial(link))</c>, the
/// weights 1 + K from <c>Match(Tr, X = score, M, estimand, ties = TRUE, distance.tolerance = 0)</c>, then
/// <c>coxph(Surv(dtime, death) ~ hormon, weights, robust = TRUE, ties)</c>.
/// </summary>
public class HazardReferenceTests
{
    [Theory]
    [InlineData("(Intercept)", -5.14700622851, -2.79741123289)]
    [InlineData("age", 0.0115771653338, 0.00749453184141)]
    [InlineData("meno", 1.46646827825, 0.705914838182)]
    [InlineData("size>50", 0.347749583243, 0.175592915609)]
    [InlineData("size20-50", 0.272781723613, 0.152739909578)]
    [InlineData("grade", 0.343977273521, 0.152133161805)]
    [InlineData("nodes", 0.111541727545, 0.0646388126725)]
    [InlineData("pgr", -0.000520209699775, -0.00024338519571)]
    [InlineData("er", -0.000336347224768, -0.000184534542326)]
    [InlineData("chemo", -0.488582398574, -0.162558694009)]
    public void Score_coefficients_equal_R(string name, double logistic, double probit)
    {
        double Fitted(PropensityModel model) =>
            Hormone
                .WithPropensity(model)
                .Adjust(Rotterdam)
                .PropensityModels[0]
                .Coefficients.Single(coefficient => coefficient.Name == name)
                .Estimate;

        Fitted(PropensityModel.Logistic(RotterdamCovariates)).ShouldBeNear(logistic);
        Fitted(PropensityModel.Probit(RotterdamCovariates)).ShouldBeNear(probit);
    }

    [Theory]
    [InlineData(1, Estimand.Ate, CoxTies.Breslow, -0.357655193966, 0.19743435286)]
    [InlineData(1, Estimand.Ate, CoxTies.Efron, -0.357488634053, 0.197517957586)]
    [InlineData(5, Estimand.Ate, CoxTies.Breslow, -0.346922355361, 0.173246952465)]
    [InlineData(1, Estimand.Att, CoxTies.Breslow, -0.20863185678, 0.11912779721)]
    public void Matched_hazard_ratio_equals_R(
        int matches,
        Estimand estimand,
        CoxTies ties,
        double estimate,
        double error) =>
        Check(
            Hormone.WithAdjustment(Adjustment.NearestNeighbor(matches)).WithEstimand(estimand),
            ties,
            estimate,
            error);

    [Fact]
    public void Unadjusted_hazard_ratio_equals_R() =>
        Check(Hormone.WithAdjustment(Adjustment.None()), CoxTies.Breslow, 0.412440469085, 0.0852056546286);

    [Fact]
    public void Weighted_hazard_ratio_equals_R() =>
        Check(Hormone.WithAdjustment(Adjustment.Weighting()), CoxTies.Breslow, -0.308518339847, 0.161322388416);

    private static void Check(Study study, CoxTies ties, double estimate, double error)
    {
        HazardRatioResult result = study
            .HazardRatio("dtime", "death")
            .WithTies(ties)
            .WithVariance(VarianceMethod.Robust())
            .Fit(Rotterdam);

        result.LogHazardRatio.Estimate.ShouldBeNear(estimate);
        result.LogHazardRatio.StandardError.ShouldBeNear(error);
        result.HazardRatio.Upper.ShouldBeNear(Math.Exp(estimate + (1.959963985 * error)));
    }
}
