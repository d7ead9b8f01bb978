namespace PropensityMatching.Tests;

/// <summary>What the survival estimators accept, and where they warn.</summary>
public class SurvivalRuleTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(300, seed: 2);
    private static readonly FollowUp Plain = FollowUp.Of("time", "status");
    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Weighting());

    [Theory]
    [InlineData("true")]
    [InlineData("TRUE")]
    [InlineData("1.0")]
    public void Any_spelling_of_the_event_goes_with_a_default_Cox_model(string label)
    {
        Study study = Weighted.WithAdjustment(Adjustment.AugmentedWeighting())
            .WithPrognostic(PrognosticModel.Cox(Plain, "x3"));

        study.Risk(Plain.WithEvent(label), 2).Fit(Data).Effects.Should().Equal(study.Risk(Plain, 2).Fit(Data).Effects);
        study.Invoking(same => same.Risk(Plain.WithEvent("false"), 2)).Should().Throw<InvalidOperationException>();
    }

    // The hazards cross, so the ratio depends on how the arms are mixed.
    [Fact]
    public void The_error_of_a_stabilized_hazard_ratio_is_the_derivative_of_the_whole_analysis()
    {
        const int Clusters = 24;
        StudyData data = Data.Change("time", (time, row) => Math.Pow(time, 1 + (2 * Data.Numbers("treated")[row])));
        HazardRatioEstimator estimator = Weighted.WithAdjustment(Adjustment.Weighting().WithStabilization())
            .WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"))
            .HazardRatio(Plain)
            .WithVariance(VarianceMethod.Linearization());
        double Moved(int cluster, double factor) =>
            estimator.Fit(data.Change("weight", (weight, row) => weight * (row % Clusters == cluster ? factor : 1)))
                .LogHazardRatio.Estimate;
        double squares = Enumerable.Range(0, Clusters)
            .Sum(cluster => Math.Pow((Moved(cluster, 1.001) - Moved(cluster, 0.999)) / 0.002, 2));

        estimator.Fit(data).LogHazardRatio.StandardError
            .ShouldBeNear(Math.Sqrt(squares * Clusters / (Clusters - 1)), 1e-5);
    }

    [Fact]
    public void A_thin_risk_set_is_reported_only_where_it_moves_the_effect()
    {
        // Six rows enter at 40 and one of them fails at 45. All others enter at 50.
        int[] early = [.. Enumerable.Range(0, 6)];
        StudyData data = Data.Change("time", (time, row) => row == 0 ? 45 : 50 + time)
            .Change("status", (status, row) => row == 0 ? 1 : status)
            .Change("treated", (treated, row) => early.Contains(row) ? row % 2 : treated)
            .WithColumn("entry", Enumerable.Range(0, Data.RowCount).Select(row => early.Contains(row) ? 40.0 : 50));
        FollowUp byAge = Plain.WithEntry("entry");
        static bool Warns(EffectResult result) => result.Warnings.Any(each => each.Code == WarningCode.ThinRiskSet);

        Warns(Weighted.Risk(byAge, 52).Fit(data)).Should().BeTrue();
        Warns(Weighted.RestrictedMean(byAge, 52).Fit(data)).Should().BeTrue();
        Warns(Weighted.Risk(byAge, 44).WithVariance(VarianceMethod.None()).Fit(data)).Should().BeFalse();
        Warns(Weighted.HazardRatio(byAge).Fit(data)).Should().BeFalse();
        Warns(Weighted.Rate(byAge).Fit(data)).Should().BeFalse();
    }
}
