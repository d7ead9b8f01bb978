using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class EntropyBalancingTests
{
    private static readonly Study Balanced =
        Study.Of("treat").WithAdjustment(Adjustment.EntropyBalancing(LalondeCovariates));

    private static readonly StudyData Cohort = SimulatedCohort.Draw(400, seed: 3, intercept: -0.7);

    // R 4.2.2, by direct evaluation of the weights.
    [Theory]
    [InlineData(Estimand.Att, 1273.26181391191)]
    [InlineData(Estimand.Ate, 951.67133270016)]
    public void The_effect_on_earnings_equals_R(Estimand estimand, double expected) =>
        Balanced.WithEstimand(estimand).MeanDifference("re78").Fit(Lalonde).Difference.Estimate.ShouldBeNear(expected);

    [Theory]
    [InlineData(Estimand.Ate, null)]
    [InlineData(Estimand.Att, 1)]
    [InlineData(Estimand.Atc, 0)]
    public void In_a_survey_each_arm_gets_the_targets_weighted_totals(Estimand estimand, int? targetArm)
    {
        // So many levels make sparse columns.
        StudyData data = SimulatedCohort.Draw(1500, seed: 1);
        AdjustedSample sample = On("x1 + I(x1^2) + factor(cluster)")
            .WithEstimand(estimand)
            .WithSurvey(SurveyDesign.Of("weight"))
            .Adjust(data);
        Func<int, double>[] terms =
        [
            row => data.Numbers("x1")[row],
            row => Math.Pow(data.Numbers("x1")[row], 2),
            row => data.Numbers("cluster")[row] == 0 ? 1 : 0,
        ];

        foreach (Func<int, double> term in terms)
        {
            double Total(IReadOnlyList<double> weights, int? arm) => Enumerable.Range(0, data.RowCount)
                .Where(row => arm is null || data.Numbers("treated")[row] == arm)
                .Sum(row => weights[row] * term(row));

            Total(sample.Weights, 0).ShouldBeNear(Total(data.Numbers("weight"), targetArm), 1e-9);
            Total(sample.Weights, 1).ShouldBeNear(Total(data.Numbers("weight"), targetArm), 1e-9);
        }
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void The_default_error_is_analytic_and_near_the_jackknifes(Estimand estimand)
    {
        MeanDifferenceEstimator mean = On(SimulatedCohort.Covariates).WithEstimand(estimand).MeanDifference("y");
        MeanDifferenceResult byDefault = mean.Fit(Cohort);

        byDefault.Replicates.Should().BeEmpty();
        byDefault.Difference.StandardError.ShouldBeNear(
            mean.WithVariance(VarianceMethod.Jackknife()).Fit(Cohort).Difference.StandardError, 0.05);
    }

    [Fact]
    public void A_level_that_no_treated_row_has_gets_no_weight_for_the_ATT()
    {
        StudyData data = WithLevelOnlyInControls();
        MeanDifferenceEstimator mean = On("x1 + site").WithEstimand(Estimand.Att).MeanDifference("y");

        MeanDifferenceResult all = mean.Fit(data);
        MeanDifferenceResult others = mean.Fit(data.Where(row => row.Text("site") != "annex"));

        all.Difference.Estimate.ShouldBeNear(others.Difference.Estimate);
        all.Difference.StandardError.ShouldBeNear(others.Difference.StandardError, 1e-3);
        all.Sample.Control.UsedRowCount.Should().Be(others.Sample.Control.RowCount);
    }

    [Fact]
    public void A_level_that_the_reweighted_arm_lacks_is_named_even_if_it_is_the_reference() =>
        Refusal(On("x1 + site"), WithLevelOnlyInControls())
            .Should().Match("*the treated rows*'site: annex' (a mean of 0.0*, where the treated rows all have 0*")
            .And.NotContain("x1");

    [Fact]
    public void A_mean_beyond_the_arms_range_is_named()
    {
        StudyData data = Cohort.Change("x2", (x, row) => x + (6 * Cohort.Numbers("treated")[row]));

        Refusal(On("x1 + x2").WithEstimand(Estimand.Att), data)
            .Should().Match("*'x2' (a mean of 6.*, where the control rows range from -*").And.NotContain("x1");
    }

    [Fact]
    public void Means_that_can_be_met_singly_but_not_together_are_named()
    {
        // Among the controls x3 nearly equals x2. Among the treated it is larger by one.
        StudyData data = Cohort.Change("x3", (x, row) =>
            Cohort.Numbers("x2")[row] + (0.05 * x) + Cohort.Numbers("treated")[row]);

        Refusal(On("x1 + x2 + x3 + x4").WithEstimand(Estimand.Att), data)
            .Should().MatchRegex("meet 'x[23]', 'x[23]' together");
    }

    [Fact]
    public void A_repeated_term_changes_nothing()
    {
        Effect Fit(string formula) => On(formula).MeanDifference("y").Fit(Cohort).Difference;

        Fit("x1 + x2 + I(x1 + x2)").Estimate.ShouldBeNear(Fit("x1 + x2").Estimate, 1e-9);
        Fit("x1 + x2 + I(x1 + x2)").StandardError.ShouldBeNear(Fit("x1 + x2").StandardError, 1e-2);
    }

    [Fact]
    public void It_needs_a_covariate_and_a_population_whose_means_are_known()
    {
        Assert.Throws<ArgumentException>(() => Adjustment.EntropyBalancing("1"));
        Assert.Throws<InvalidOperationException>(() => Balanced.WithEstimand(Estimand.Ato).Adjust(Lalonde))
            .Message.Should().Match("*EntropyBalancing does not go with Estimand.Ato*");
    }

    private static Study On(string formula) => Study.Of("treated").WithAdjustment(Adjustment.EntropyBalancing(formula));

    private static string Refusal(Study study, StudyData data) =>
        Assert.Throws<EstimationException>(() => study.Adjust(data)).Message;

    private static StudyData WithLevelOnlyInControls() =>
        Cohort.WithColumn("site", Cohort.Numbers("treated").Select((treated, row) =>
            treated == 0 && row % 10 == 0 ? "annex" : row % 2 == 0 ? "east" : "west"));
}
