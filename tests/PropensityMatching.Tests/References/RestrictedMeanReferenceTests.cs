using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// R 4.2.2 with survival 3.5-3 and clue, on rotterdam.csv: <c>solve_LSAP</c> on the score distances,
/// <c>summary(survfit(..., weights), rmean = 3650)</c>, and the variance formulas of Lin, Ni and Lu evaluated directly.
/// </summary>
public class RestrictedMeanReferenceTests
{
    private static readonly Study WithYear = Hormone.WithPropensity(RotterdamCovariates + " + year");

    [Fact]
    public void Optimal_pairs_equal_R()
    {
        RestrictedMeanEstimator estimator = WithYear
            .WithAdjustment(Adjustment.OptimalPairs())
            .RestrictedMean("dtime", "death", 3650);
        RestrictedMeanResult murray = estimator.WithVariance(VarianceMethod.Murray()).Fit(Rotterdam);
        AdjustedSample sample = murray.Sample;

        (murray.Estimand, sample.Treated.UsedRowCount, sample.Control.UsedRowCount)
            .Should()
            .Be((Estimand.Att, 339, 339));
        sample
            .Rows.Sum(row => sample.MatchesOf(row.Index).Sum(match => Math.Abs(row.Score - sample.Scores[match])))
            .ShouldBeNear(23.55217285529);
        murray.Treated.Estimate.ShouldBeNear(2494.39521831516);
        murray.Control.Estimate.ShouldBeNear(2530.97993224844);
        murray.Difference.Estimate.ShouldBeNear(-36.58471393328);

        // Some treated rows tie, so the pairing is not unique and the reference holds only this closely.
        murray.Covariance.ShouldBeNear(334.87563897225, 0.05);
        murray.Difference.StandardError.ShouldBeNear(94.83569558194, 0.005);
        estimator
            .WithVariance(VarianceMethod.Hosmer())
            .Fit(Rotterdam)
            .Difference.StandardError.ShouldBeNear(95.66602087965, 0.005);
    }

    [Fact]
    public void Weighted_difference_equals_R() =>
        WithYear
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Att)
            .RestrictedMean("dtime", "death", 3650)
            .Fit(Rotterdam)
            .Difference.Estimate.ShouldBeNear(-8.33937938194);
}
