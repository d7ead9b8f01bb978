using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class MatchingWeightsTests
{
    private static readonly Study Matchable =
        Training.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Atm);

    // R 4.2.2: e from glm, then the difference of weighted.mean(re78, pmin(e, 1 - e) / ifelse(treat, e, 1 - e)) between
    // the arms, and its error from the stacked estimating equations.
    [Fact]
    public void The_estimate_and_its_linearized_error_are_those_of_R()
    {
        MeanDifferenceResult result =
            Matchable.MeanDifference("re78").WithVariance(VarianceMethod.Linearization()).Fit(Lalonde);

        result.Difference.Estimate.ShouldBeNear(1119.5211925099);
        result.Difference.StandardError.ShouldBeNear(758.4525257056, 0.01);
        result.Methods.References.Should().Contain(Citations.MatchingWeights);
        result.ToString().Should().StartWith("ATM");
    }

    [Fact]
    public void The_rarer_arm_at_a_score_keeps_its_weight()
    {
        StudyData data = StudyData.Empty.WithColumn("e", [0.2, 0.2, 0.75, 0.75]).WithColumn("treat", [1, 0, 1, 0]);

        Matchable.WithPropensity(PropensityModel.Known("e")).Adjust(data).Weights.ShouldBeNear([1, 0.25, 1.0 / 3, 1]);
    }

    [Fact]
    public void Rounding_at_a_score_of_one_half_moves_no_error()
    {
        StudyData data = SimulatedCohort.Draw(120, seed: 1)
            .WithColumn("site", Enumerable.Range(0, 120).Select(row => row / 60))
            .WithColumn("treat", Enumerable.Range(0, 120).Select(row => row % (row < 60 ? 2 : 5) == 0));
        double ErrorOf(StudyData rows) =>
            Matchable.WithPropensity("site").MeanDifference("y").Fit(rows).Difference.StandardError;

        ErrorOf(data.Change("site", (site, _) => 0.1 - (0.3 * site))).ShouldBeNear(ErrorOf(data));
        ErrorOf(data.Change("treat", (treated, _) => 1 - treated)).ShouldBeNear(ErrorOf(data));
    }
}
