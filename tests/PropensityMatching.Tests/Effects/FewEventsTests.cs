using System.Text.Json;

namespace PropensityMatching.Tests;

/// <summary>Intervals where an arm has few events or none.</summary>
public class FewEventsTests
{
    private const int ArmSize = 2000;

    private static readonly Study Crude = Study.Of("a").WithAdjustment(Adjustment.None());
    private static readonly Study Scored = Study.Of("a").WithPropensity("x");
    private static readonly Study Weighted = Scored.WithAdjustment(Adjustment.Weighting());
    private static readonly FollowUp Followed = FollowUp.Of("time", "y");

    // R 4.2.2: qbeta(c(.025, .975), 1.5, 1999.5); qbeta(.975, .5, 2000.5); qgamma(c(.025, .975), 3.5) / 2000
    [Fact]
    public void Without_weights_an_arm_has_Jeffreys_limits()
    {
        Effect one = Crude.MeanDifference("y").Fit(Trial(30, 1)).Control;
        Effect none = Crude.MeanDifference("y").Fit(Trial(30, 0)).Control;
        Effect rate = Crude.CountRate("y", "one").Fit(Trial(30, 3)).Control;

        new[] { one.Lower, one.Upper }.ShouldBeNear([5.3954e-5, 0.0023347], 0.01);
        new[] { none.Lower, none.Upper }.ShouldBeNear([0, 0.0012550], 0.01);
        new[] { rate.Lower, rate.Upper }.ShouldBeNear([0.00042247, 0.0040032], 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Models_of_the_outcome_and_replicates_take_an_arm_with_one_event_or_none(int controlEvents)
    {
        StudyData data = Trial(30, controlEvents);
        Study augmented = Scored.WithAdjustment(Adjustment.AugmentedWeighting());
        Study matched = Scored.WithAdjustment(Adjustment.DoubleScore(2));
        Effect[] ratios =
        [
            augmented.WithPrognostic(PrognosticModel.Logistic("y", "x")).MeanDifference("y").Fit(data).RiskRatio!,
            augmented.WithPrognostic(PrognosticModel.Lasso(Followed, "x")).Risk(Followed, 2.5).Fit(data).Ratios[0],
            matched.WithPrognostic(PrognosticModel.Cox(Followed, "x")).HazardRatio(Followed).Fit(data).HazardRatio,
            Weighted.HazardRatio(Followed).WithVariance(VarianceMethod.Bootstrap(100)).Fit(data).HazardRatio,
        ];

        ratios.Should().OnlyContain(ratio => ratio.Lower > 3 && ratio.Lower < 20);
    }

    // The exact limit, by poisson.test(c(30, 1)), is 4.99; a mid-p limit lies a little above it.
    [Fact]
    public void Thirty_events_against_one_are_a_clear_signal() =>
        Ratios(Weighted, Trial(30, 1)).Should().OnlyContain(ratio =>
            ratio.Lower > 4.5 && ratio.Lower < 7 && double.IsFinite(ratio.Upper) && ratio.PValue < 1e-5);

    [Theory]
    [InlineData(30, 0)]
    [InlineData(0, 30)]
    public void An_arm_without_events_gives_a_difference_and_one_finite_limit(int treated, int control)
    {
        StudyData data = Trial(treated, control);
        Study clustered = Weighted.WithSurvey(SurveyDesign.EqualWeights().WithClusters("site"));
        foreach (Study study in new[] { Weighted, Scored, clustered, Scored.WithAdjustment(Adjustment.GreedyPairs()) })
        {
            Effect difference = study.MeanDifference("y").Fit(data).Difference;

            (difference.Lower * difference.Upper).Should().BeInRange(1e-5, 1e-3);
            Ratios(study, data).Should().OnlyContain(ratio => treated > 0
                ? ratio.Lower > 3 && ratio.Lower < 20 && double.IsPositiveInfinity(ratio.Upper)
                : ratio.Lower == 0 && ratio.Upper < 1 / 3.0 && ratio.Upper > 1 / 20.0);
        }
    }

    [Theory]
    [InlineData(9, 0)]
    [InlineData(9, 2)]
    [InlineData(14, 24)]
    public void The_interval_at_the_level_of_the_p_value_ends_at_no_effect(int treated, int control)
    {
        StudyData data = Trial(treated, control);
        HazardRatioEstimator estimator = Weighted.HazardRatio(Followed);
        double pValue = estimator.Fit(data).HazardRatio.PValue;

        Effect ratio = estimator.WithConfidenceLevel(1 - pValue).Fit(data).HazardRatio;

        (treated > control ? ratio.Lower : ratio.Upper).ShouldBeNear(1);
    }

    [Fact]
    public void The_limits_join_the_usual_ones_without_a_jump()
    {
        double[] lower =
        [
            .. Enumerable.Range(8, 20)
                .Select(events => Crude.MeanDifference("y").Fit(Trial(40, events)).RiskRatio!)
                .Select(ratio => ratio.Lower / ratio.Estimate),
        ];

        lower.Zip(lower.Skip(1), (fewer, more) => more / fewer).Should().OnlyContain(step => step > 1 && step < 1.04);
    }

    [Fact]
    public void An_infinite_limit_is_pooled_stored_and_reported()
    {
        StudyData data = Trial(30, 0);
        HazardRatioEstimator estimator = Weighted.HazardRatio(Followed);
        HazardRatioResult single = estimator.Fit(data);

        Effect pooled = estimator.FitImputed([data, data]).Effects[0];
        ResultSummary stored = JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(single.Summary))!;

        pooled.Lower.ShouldBeNear(single.HazardRatio.Lower);
        pooled.Upper.Should().Be(double.PositiveInfinity);
        stored.Effects.Should().Equal(single.Effects);
        single.ToString().Should().Contain("bound a ratio on one side only").And.NotContain("NaN");
    }

    [Fact]
    public void The_advice_to_a_percentile_interval_works()
    {
        MeanDifferenceEstimator estimator = Crude.MeanDifference("y");
        StudyData data = Trial(30, 0);
        BootstrapVariance percentiles = VarianceMethod.Bootstrap(40).WithPercentileInterval();

        Assert.Throws<EstimationException>(() => estimator.WithVariance(percentiles).Fit(data))
            .Message.Should().Contain("WithWaldInterval");
        estimator.WithVariance(percentiles.WithWaldInterval()).Fit(data).RiskRatio!.Lower.Should().BeInRange(5, 20);
    }

    internal static StudyData Trial(int treatedEvents, int controlEvents)
    {
        int[] rows = [.. Enumerable.Range(0, 2 * ArmSize)];
        var random = new RandomStream(seed: 1, stream: 0);
        bool HasEvent(int row) => row / 2 < (row % 2 == 1 ? treatedEvents : controlEvents);
        return StudyData.Empty
            .WithColumn("a", rows.Select(row => row % 2.0))
            .WithColumn("x", rows.Select(_ => random.NextNormal()))
            .WithColumn("site", rows.Select(row => row / 2 % 50.0))
            .WithColumn("one", rows.Select(_ => 1.0))
            .WithColumn("y", rows.Select(row => HasEvent(row) ? 1.0 : 0))
            .WithColumn("time", rows.Select(row => HasEvent(row) ? 1 + Math.Cos(row) : 3));
    }

    private static Effect[] Ratios(Study study, StudyData data) =>
    [
        study.MeanDifference("y").Fit(data).RiskRatio!,
        study.MeanDifference("y").Fit(data).OddsRatio!,
        study.Risk(Followed, 2.5).Fit(data).Ratios[0],
        study.Rate(Followed).Fit(data).Ratio,
        study.CountRate("y", "time").Fit(data).Ratio,
        study.HazardRatio(Followed).Fit(data).HazardRatio,
    ];
}
