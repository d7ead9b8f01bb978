using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

/// <summary>Settings that cannot work are refused by name, and none is silently ignored.</summary>
public class SettingsTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(400, seed: 1, intercept: -1);
    private static readonly Study Base = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighted = Base.WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Arguments_are_checked_at_once()
    {
        Refusal<ArgumentOutOfRangeException>(
            () => Base.QuantileDifference("y", 0.5, 1),
            "*above 0 and below 1*probabilities*");
        Refusal<ArgumentOutOfRangeException>(
            () => Base.RestrictedMean("time", "status", double.NaN),
            "*above 0 and at most*tau*");
        Refusal<ArgumentOutOfRangeException>(
            () => Base.MeanDifference("y").WithConfidenceLevel(95),
            "*above 0 and below 1*level*");
        Refusal<ArgumentOutOfRangeException>(() => Adjustment.NearestNeighbor(0), "*matches*");
        Refusal<ArgumentOutOfRangeException>(() => VarianceMethod.Bootstrap(1), "*replicates*");
        Refusal<ArgumentException>(() => Base.WithPropensity("x1 +"), "*");
    }

    [Fact]
    public void A_horizon_beyond_follow_up_is_refused_with_the_usable_range()
    {
        StudyData data = Data.Change("time", (time, _) => Math.Min(time, 3))
            .Change("status", (status, row) => Data.Numbers("time")[row] < 3 ? status : 0);

        Refusal<StudyDataException>(
            () => Weighted.RestrictedMean("time", "status", 3.5).Fit(data),
            "*beyond the follow-up*above 0 and at most 3.");
        Weighted
            .RestrictedMean("time", "status", 50)
            .Fit(data.Change("status", (_, _) => 1))
            .Difference.Estimate.ShouldBeNear(Weighted.MeanDifference("time").Fit(data).Difference.Estimate);
    }

    [Fact]
    public void Data_that_does_not_suit_a_setting_is_refused_by_name()
    {
        Refusal<StudyDataException>(
            () => Base.WithAdjustment(Adjustment.NearestNeighbor(200)).Adjust(Data),
            "Each row needs 200 matches, but the treated arm*");
        Refusal<StudyDataException>(
            () =>
                Base.WithPrognostic(PrognosticModel.LogLinear("y", "x1"))
                    .WithAdjustment(Adjustment.DoubleScore(1))
                    .Adjust(Data),
            "Column 'y' is negative*log-linear*");
        Refusal<StudyDataException>(
            () => Base.WithPropensity(PropensityModel.Known("weight")).Adjust(Data),
            "Column 'weight' is not strictly between 0 and 1*");
        Refusal<StudyDataException>(
            () =>
                Weighted
                    .WithSurvey(SurveyDesign.Of("weight"))
                    .Adjust(Data.Change("weight", (weight, row) => row == 1 ? -1
                            : row == 3 ? double.NaN
                            : weight)),
            "Column 'weight' is negative in row 2.*");
    }

    [Fact]
    public void Models_and_options_that_would_be_ignored_are_refused_or_reported()
    {
        Refusal<InvalidOperationException>(() => Study.Of("treated").Adjust(Data), "*needs a propensity model*");
        Refusal<InvalidOperationException>(
            () => Base.WithPropensity(PropensityModel.Probit("x1"), PropensityModel.Known("score")).Adjust(Data),
            "*takes one propensity model*");
        Refusal<InvalidOperationException>(
            () => Base.QuantileDifference("y", 0.5).WithBoxCox(0),
            "*needs a working model*");
        Refusal<InvalidOperationException>(
            () => Base.WithAdjustment(Adjustment.GreedyPairs().WithInheritedWeights()).Adjust(Data),
            "*needs survey weights*");
        Refusal<InvalidOperationException>(
            () =>
                Base.WithPrognostic(PrognosticModel.Linear("x3", "x1"))
                    .WithAdjustment(Adjustment.AugmentedWeighting())
                    .MeanDifference("y"),
            "*needs a model of 'y'*");
        Weighted
            .WithPrognostic(PrognosticModel.Linear("y", "x3"))
            .Adjust(Data)
            .Warnings.ShouldWarn(WarningCode.UnusedModel, "*regression of y on x3*");
    }

    [Fact]
    public void Options_leave_the_original_as_it_was()
    {
        MeanDifferenceEstimator estimator = Weighted.MeanDifference("y");
        Effect before = estimator.Fit(Data).Difference;

        estimator
            .WithConfidenceLevel(0.5)
            .WithVariance(VarianceMethod.Jackknife())
            .Fit(Data)
            .Difference.Should()
            .NotBe(before);
        estimator.Fit(Data).Difference.Should().Be(before);
    }

    [Fact]
    public void One_sided_limits_are_those_of_the_two_sided_interval_at_twice_the_error_rate()
    {
        RestrictedMeanEstimator estimator = Weighted.RestrictedMean("time", "status", 2);
        Effect both = estimator.WithConfidenceLevel(0.9).Fit(Data).Difference;
        RestrictedMeanResult less = estimator.WithAlternative(Alternative.Less).Fit(Data),
            greater = estimator.WithAlternative(Alternative.Greater).Fit(Data);

        new[]
        {
            greater.Difference.Lower,
            less.Difference.Upper,
            2 * Math.Min(less.Difference.PValue, greater.Difference.PValue),
        }.ShouldBeNear([both.Lower, both.Upper, both.PValue]);
        (less.Difference.Lower, less.Ratio.Lower, greater.Difference.Upper)
            .Should()
            .Be((double.NegativeInfinity, 0, double.PositiveInfinity));
        (less.Difference.PValue < 0.5).Should().Be(both.Estimate < 0);
    }

    [Fact]
    public void Percentile_limits_are_quantiles_of_the_replicates_and_the_seed_sets_those()
    {
        MeanDifferenceResult Fit(int seed) =>
            Weighted
                .WithSeed(seed)
                .MeanDifference("y")
                .WithVariance(VarianceMethod.Bootstrap(201).WithPercentileInterval())
                .Fit(Data);
        double[] sorted = [.. Fit(7).Replicates.Order()];

        new[] { Fit(7).Difference.Lower, Fit(7).Difference.Upper }.ShouldBeNear([sorted[5], sorted[195]], 1e-12);
        Fit(8).Replicates.Should().NotIntersectWith(sorted);
    }

    [Fact]
    public void No_variance_gives_the_estimate_alone() =>
        Base.MeanDifference("y")
            .WithVariance(VarianceMethod.None())
            .Fit(Data)
            .Difference.Should()
            .Match<Effect>(effect =>
                double.IsFinite(effect.Estimate)
                && double.IsNaN(effect.StandardError)
                && double.IsNaN(effect.Lower)
                && double.IsNaN(effect.PValue));

    [Theory]
    [InlineData(SurveyWeightUse.Ignore, "x1 + x2")]
    [InlineData(SurveyWeightUse.Covariate, "x1 + x2 + weight")]
    public void The_survey_weight_can_be_ignored_or_be_a_covariate(SurveyWeightUse use, string sameAs) =>
        Weighted
            .WithSurvey(SurveyDesign.Of("weight").WithWeightInScore(use))
            .Adjust(Data)
            .Scores.ShouldBeNear(Weighted.WithPropensity(sameAs).Adjust(Data).Scores);

    [Fact]
    public void Every_kind_of_prognostic_model_serves_double_score_matching()
    {
        StudyData data = SimulatedCohort.Draw(2000, seed: 1);

        MeanDifferenceResult result = Base.WithAdjustment(
                Adjustment.DoubleScore(3).WithCovariates("x4").WithBiasCorrection(1))
            .WithPrognostic(
                PrognosticModel.Logistic("status", "x3"),
                PrognosticModel.Probit("status", "x3"),
                PrognosticModel.LogLinear("time", "x1 + x5"),
                PrognosticModel.Cox("time", "status", "x2 + x5"),
                PrognosticModel.Known("x6"))
            .MeanDifference("status")
            .WithVariance(VarianceMethod.TwoStageReplication(60))
            .Fit(data);
        (double treated, double control) = (result.Treated.Estimate, result.Control.Estimate);

        result.Difference.Estimate.Should().BeApproximately(0, 3 * result.Difference.StandardError);
        new[] { result.RiskRatio!.Estimate, result.OddsRatio!.Estimate }.ShouldBeNear([
            treated / control,
            treated * (1 - control) / (control * (1 - treated)),
        ]);
    }
}
