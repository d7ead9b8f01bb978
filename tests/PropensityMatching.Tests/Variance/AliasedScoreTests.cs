namespace PropensityMatching.Tests;

/// <summary>Double score matching with similar models, whose scores make a nearly aliased polynomial.</summary>
public sealed class AliasedScoreTests
{
    [Fact]
    public void No_default_error_is_far_from_the_spread_of_the_estimates()
    {
        MeanDifferenceEstimator estimator = Study.Of("treated")
            .WithPropensity(PropensityModel.Logistic("x1 + x2 + sex"), PropensityModel.Logistic("x1 + x2"))
            .WithPrognostic(PrognosticModel.Linear("y", "x1 + x2 + x3 + x4 + x5"))
            .WithAdjustment(Adjustment.DoubleScore(2))
            .MeanDifference("y");
        static StudyData Draw(int seed) => SimulatedCohort.Draw(400, seed).WithColumn("sex", row => row.Index % 2);

        Effect[] effects = [.. Enumerable.Range(0, 100).Select(seed => estimator.Fit(Draw(seed)).Difference)];

        // The true effect is zero.
        double spread = Math.Sqrt(effects.Average(effect => effect.Estimate * effect.Estimate));
        effects.Select(effect => effect.StandardError / spread).Should().OnlyContain(ratio => ratio > 0.5 && ratio < 2);
    }
}
