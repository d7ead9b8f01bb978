namespace PropensityMatching.Tests;

/// <summary>Values are from R 4.2.2: qt(p, df), and pchisq and pf with lower.tail = FALSE.</summary>
public class DistributionTests
{
    [Theory]
    [InlineData(0.9995, 1, 636.61924876879)]
    [InlineData(0.975, 0.5, 164.55767348049)]
    [InlineData(0.975, 0.05, 1.1958337585475e+25)]
    [InlineData(0.6, 0.2, 0.65836297330767)]
    [InlineData(1e-12, 2.5, -55306.174076516)]
    [InlineData(0.975, 7.3, 2.3450667365477)]
    [InlineData(0.9999995, 1.2, 71638.044620593)]
    [InlineData(0.5001, 3, 0.00027206990911057)]
    [InlineData(0.975, 1e5, 1.9599877075346)]
    [InlineData(1e-15, 40, -12.526120148722)]
    public void Quantiles_of_t_agree_with_R(double probability, double freedom, double expected) =>
        Distributions.Quantile(probability, freedom).ShouldBeNear(expected, 1e-9);

    [Fact]
    public void The_tail_of_t_inverts_its_quantile_at_any_level_and_degrees_of_freedom()
    {
        foreach (double freedom in new[] { 0.06, 0.3, 0.999, 1, 2, 3.7, 30, 1e3, 1e6, 1e8, double.PositiveInfinity })
        {
            foreach (double tail in new[] { 1e-16, 1e-9, 5e-4, 0.025, 0.25, 0.49, 0.499999999, 0.5, 0.7 })
            {
                Distributions.LowerTail(Distributions.Quantile(tail, freedom), freedom).ShouldBeNear(tail, 1e-8);
            }
        }
    }

    [Fact]
    public void A_quantile_beyond_the_largest_number_is_infinite() =>
        Distributions.Quantile(0.9995, 0.001).Should().Be(double.PositiveInfinity);

    [Theory]
    [InlineData(3.2, 1, 0.073638270120303)]
    [InlineData(200, 3, 4.218541107192e-43)]
    [InlineData(0.01, 7, 0.99999999924306)]
    [InlineData(1100, 1000, 0.014614408126295)]
    [InlineData(0, 2, 1)]
    [InlineData(double.PositiveInfinity, 2, 0)]
    public void Tails_of_chi_square_agree_with_R(double statistic, double freedom, double expected) =>
        Distributions.ChiSquareUpperTail(statistic, freedom).ShouldBeNear(expected, 1e-10);

    [Theory]
    [InlineData(3.2, 2, 15, 0.069595497352757)]
    [InlineData(80, 4, 300.5, 3.814792169139e-46)]
    [InlineData(0.001, 3, 0.7, 0.99992198720547)]
    [InlineData(2.5, 3, double.PositiveInfinity, 0.057558451972636)]
    public void Tails_of_F_agree_with_R(double statistic, double numerator, double denominator, double expected) =>
        Distributions.FUpperTail(statistic, numerator, denominator).ShouldBeNear(expected, 1e-10);

    [Fact]
    public void A_survey_with_one_degree_of_freedom_gets_an_interval_at_a_high_level()
    {
        StudyData data = SimulatedCohort.Draw(100, seed: 1).Change("cluster", (_, row) => row % 2);

        Effect effect = Study
            .Of("treated")
            .WithAdjustment(Adjustment.None())
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster"))
            .MeanDifference("y")
            .WithConfidenceLevel(0.999)
            .Fit(data)
            .Difference;

        ((effect.Upper - effect.Estimate) / effect.StandardError).ShouldBeNear(636.61924876879);
    }
}
