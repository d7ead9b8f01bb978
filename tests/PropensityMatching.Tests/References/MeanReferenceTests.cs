using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// R 4.2.2 on lalonde.csv: <c>Match(M = 5, ties = TRUE)</c> of Matching 4.10-8 for the propensity score, and the
/// formulas of Yang and Zhang (2022) evaluated directly for the double score.
/// </summary>
public class MeanReferenceTests
{
    private static readonly Study Both = Training.WithPrognostic(PrognosticModel.Linear("re78", LalondeCovariates));

    [Theory]
    [InlineData(Estimand.Att, 1175.58897238584, 1115.60048518902)]
    [InlineData(Estimand.Ate, 846.57656922824, 869.30543517049)]
    public void Double_score_mean_equals_R(Estimand estimand, double uncorrected, double corrected)
    {
        Estimate(Both.WithEstimand(estimand).WithAdjustment(Adjustment.DoubleScore(5).WithoutBiasCorrection()))
            .ShouldBeNear(uncorrected);
        Estimate(Both.WithEstimand(estimand).WithAdjustment(Adjustment.DoubleScore(5))).ShouldBeNear(corrected);
    }

    [Fact]
    public void Double_score_quantile_equals_R() =>
        Both.WithEstimand(Estimand.Att)
            .WithAdjustment(Adjustment.DoubleScore(5).WithoutBiasCorrection())
            .QuantileDifference("re78", 0.6)
            .Fit(Lalonde)
            .Differences[0]
            .Estimate.ShouldBeNear(875.364);

    [Fact]
    public void Nearest_neighbour_mean_equals_R() =>
        Estimate(Training.WithEstimand(Estimand.Att).WithAdjustment(Adjustment.NearestNeighbor(5)))
            .ShouldBeNear(1446.37552381673);

    private static double Estimate(Study study) => study.MeanDifference("re78").Fit(Lalonde).Difference.Estimate;
}
