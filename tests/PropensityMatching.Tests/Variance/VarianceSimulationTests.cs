using MathNet.Numerics.Statistics;

namespace PropensityMatching.Tests;

/// <summary>
/// Variance estimates against the variance between samples, on the prognostic design. There, leaving out the gain from
/// estimating the score overstates the variance by half. The true variance comes from 2,000 samples, so its own error
/// is 3%.
/// </summary>
public class VarianceSimulationTests
{
    private const double Tolerance = 0.15;

    private static readonly StudyData[] Balanced = Draw(intercept: 0);
    private static readonly StudyData[] FewTreated = Draw(intercept: -1.5);
    private static readonly Study Scored = Study
        .Of("treated")
        .WithPropensity(SimulatedCohort.Covariates)
        .WithMaxThreads(1);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Variances_of_the_matched_hazard_ratio_are_near_the_truth(int matches)
    {
        HazardRatioEstimator estimator = Scored
            .WithAdjustment(Adjustment.NearestNeighbor(matches))
            .HazardRatio("time", "status");
        Effect Fit(VarianceMethod variance, StudyData data) =>
            estimator.WithVariance(variance).Fit(data).LogHazardRatio;

        double truth = Check(
            Balanced,
            Fit,
            VarianceMethod.Asymptotic(),
            VarianceMethod.Asymptotic().WithPublishedForm(),
            VarianceMethod.DoubleResampling(200).WithRowResampling());

        // The published multipliers miss that gain.
        MeanVariance(Balanced, data => Fit(VarianceMethod.DoubleResampling(200), data))
            .Should()
            .BeGreaterThan(1.3 * truth);
    }

    [Fact]
    public void Double_resampling_in_blocks_agrees_with_the_asymptotic_variance()
    {
        StudyData data = SimulatedCohort.Draw(25_000, seed: 1);
        double Variance(VarianceMethod variance) =>
            Math.Pow(
                Scored.HazardRatio("time", "status").WithVariance(variance).Fit(data).LogHazardRatio.StandardError,
                2);

        Variance(VarianceMethod.DoubleResampling(2000).WithRowResampling())
            .ShouldBeNear(Variance(VarianceMethod.Asymptotic()), Tolerance);
    }

    [Fact]
    public void Variances_with_known_scores_are_near_the_truth() =>
        Check(
            Balanced,
            (variance, data) =>
                Scored
                    .WithPropensity(PropensityModel.Known("score"))
                    .HazardRatio("time", "status")
                    .WithVariance(variance)
                    .Fit(data)
                    .LogHazardRatio,
            VarianceMethod.Asymptotic(),
            VarianceMethod.Asymptotic().WithPublishedForm(),
            VarianceMethod.DoubleResampling(200));

    [Fact]
    public void Variances_of_the_matched_restricted_mean_in_the_treated_are_near_the_truth() =>
        Check(
            FewTreated,
            (variance, data) =>
                Scored
                    .WithEstimand(Estimand.Att)
                    .RestrictedMean("time", "status", 2)
                    .WithVariance(variance)
                    .Fit(data)
                    .Difference,
            VarianceMethod.Asymptotic(),
            VarianceMethod.DoubleResampling(200).WithRowResampling());

    [Fact]
    public void The_variance_of_the_matched_hazard_ratio_in_the_treated_is_near_the_truth() =>
        Check(
            FewTreated,
            (variance, data) =>
                Scored
                    .WithEstimand(Estimand.Att)
                    .HazardRatio("time", "status")
                    .WithVariance(variance)
                    .Fit(data)
                    .LogHazardRatio,
            VarianceMethod.Asymptotic());

    [Fact]
    public void The_variance_after_pairing_is_near_the_truth() =>
        Check(
            FewTreated,
            (variance, data) =>
                Scored
                    .WithAdjustment(Adjustment.OptimalPairs())
                    .MeanDifference("y")
                    .WithVariance(variance)
                    .Fit(data)
                    .Difference,
            VarianceMethod.Asymptotic());

    [Fact]
    public void Two_stage_replication_is_near_the_truth() =>
        Check(
            Balanced,
            (variance, data) =>
                Scored
                    .WithPrognostic(PrognosticModel.Linear("y", SimulatedCohort.Covariates))
                    .WithAdjustment(Adjustment.DoubleScore(5))
                    .MeanDifference("y")
                    .WithVariance(variance)
                    .Fit(data)
                    .Difference,
            VarianceMethod.TwoStageReplication(200));

    [Fact]
    public void Variances_of_the_weighted_median_are_near_the_truth() =>
        Check(
            Balanced,
            (variance, data) =>
                Scored
                    .WithAdjustment(Adjustment.Weighting())
                    .QuantileDifference("y", 0.5)
                    .WithVariance(variance)
                    .Fit(data)
                    .Differences[0],
            VarianceMethod.Linearization(),
            VarianceMethod.Bootstrap(200));

    [Fact]
    public void The_check_of_proportional_hazards_holds_its_level()
    {
        // With no effect at all, the marginal hazards are equal and so proportional.
        HazardRatioEstimator estimator = Scored
            .WithAdjustment(Adjustment.Weighting())
            .HazardRatio("time", "status")
            .WithVariance(VarianceMethod.None());

        Balanced
            .Take(1000)
            .Count(data => estimator.Fit(data).ProportionalHazardsPValue < 0.05)
            .Should()
            .BeInRange(25, 75);
    }

    private static StudyData[] Draw(double intercept) =>
        [.. Enumerable.Range(0, 2000).Select(seed => SimulatedCohort.Draw(1000, seed, intercept))];

    private static double MeanVariance(StudyData[] samples, Func<StudyData, Effect> fit) =>
        samples.Take(60).Average(data => Math.Pow(fit(data).StandardError, 2));

    private static double Check(
        StudyData[] samples,
        Func<VarianceMethod, StudyData, Effect> fit,
        params VarianceMethod[] methods)
    {
        double truth = samples.Select(data => fit(VarianceMethod.None(), data).Estimate).Variance();
        foreach (VarianceMethod method in methods)
        {
            (MeanVariance(samples, data => fit(method, data)) / truth)
                .Should()
                .BeApproximately(1, Tolerance, $"{method} should be near the truth");
        }

        return truth;
    }
}
