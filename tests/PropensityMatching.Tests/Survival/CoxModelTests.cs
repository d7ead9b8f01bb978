using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>The stand-alone Cox model against R's coxph; see references.R.</summary>
public class CoxModelTests
{
    private const string Covariates = "hormon + age + grade + nodes";

    private static readonly CoxModel Stratified =
        CoxModel.Of(Death.WithEntry("entry"), "hormon + age + size").WithStrata("meno").WithTies(CoxTies.Efron);

    [Fact]
    public void Breslow_ties_with_model_based_errors() => Check(
        CoxModel.Of(Death, Covariates),
        [-0.0235193100454, 0.0165679868721, 0.413641526668, 0.0886945057988],
        [0.0877297974807, 0.00229414640596, 0.0697867705929, 0.00435374633974]);

    [Fact]
    public void Efron_ties_with_weights_strata_and_clusters() => Check(
        CoxModel.Of(Death, Covariates).WithWeights("w").WithStrata("meno").WithClusters("site").WithTies(CoxTies.Efron),
        [0.0195720734163, 0.0175507044798, 0.414483888039, 0.0891665789743],
        [0.107947821348, 0.00375443306384, 0.0728257671609, 0.00509385030325]);

    [Fact]
    public void Efron_ties_with_entry_and_weights() => Check(
        CoxModel.Of(Death.WithEntry("entry"), Covariates).WithWeights("w").WithTies(CoxTies.Efron),
        [-0.0556034536358, 0.0154487153811, 0.383107479271, 0.0823126914455],
        [0.0913225922507, 0.00244668044045, 0.0698153036426, 0.00568446634735]);

    [Fact]
    public void Likelihood_concordance_tests_and_predictions_with_strata_and_entry()
    {
        CoxResult fit = Stratified.Fit(Rotterdam);
        IReadOnlyList<double> survival = fit.PredictSurvival(Rotterdam, 1825);

        fit.Covariance[0][1].ShouldBeNear(3.3341619097e-06, 1e-5);
        fit.NullLogLikelihood.ShouldBeNear(-8428.3207788, 1e-9);
        fit.LogLikelihood.ShouldBeNear(-8321.0154336, 1e-9);
        fit.Concordance.ShouldBeNear(0.6109182378);
        fit.ProportionalHazardsByTerm.Append(fit.ProportionalHazards).Select(test => test.Statistic)
            .ShouldBeNear([2.0973962313, 9.2423596852, 4.1319570284, 17.1899975304]);
        fit.ProportionalHazardsByTerm.Select(test => test.DegreesOfFreedom).Should().Equal(1, 1, 2);
        new[] { survival[0], survival[1], survival[^1] }.ShouldBeNear([0.73602552339, 0.54790583864, 0.72687118046]);
        fit.Should().Be(Stratified.Fit(Rotterdam));
        fit.ToString().Should().Contain("2,982 rows, 1,272 events").And.Contain("NonProportionalHazards");
    }

    [Fact]
    public void Weights_can_count_identical_rows()
    {
        CoxResult fit =
            CoxModel.Of(Death, "hormon + age + size").WithWeights("w").WithModelBasedErrors().Fit(Rotterdam);

        fit.Coefficients[1].StandardError.ShouldBeNear(0.0015955636017);
        fit.Concordance.ShouldBeNear(0.63968335516);
        fit.LogLikelihood.ShouldBeNear(-20615.923891, 1e-9);
    }

    [Fact]
    public void The_robust_test_of_proportional_hazards_is_near_the_other_when_the_model_holds()
    {
        StudyData data = SimulatedCohort.Draw(3000, seed: 4);
        var model = CoxModel.Of(FollowUp.Of("time", "status"), "x1 + x2 + x3 + x4 + x5");

        model.WithRobustErrors().Fit(data).ProportionalHazards.Statistic
            .ShouldBeNear(model.Fit(data).ProportionalHazards.Statistic, 0.15);
    }

    [Fact]
    public void The_test_of_a_term_does_not_depend_on_the_order_of_badly_scaled_terms()
    {
        double OfYear(string formula) => CoxModel.Of(Death, formula).Fit(Rotterdam)
            .ProportionalHazardsByTerm.Single(test => test.Name == "year").Statistic;

        OfYear("I(year^2) + year").ShouldBeNear(OfYear("year + I(year^2)"), 1e-4);
    }

    [Fact]
    public void A_column_that_the_strata_or_other_columns_explain_is_dropped_and_named()
    {
        CoxResult fit = CoxModel.Of(Death, "age + meno + I(2 * age)").WithStrata("meno").Fit(Rotterdam);

        fit.Coefficients.Select(coefficient => double.IsNaN(coefficient.Estimate)).Should().Equal(false, true, true);
        fit.Warnings.Should().Contain(warning => warning.Code == WarningCode.ColumnsDropped);
        fit.ProportionalHazards.DegreesOfFreedom.Should().Be(1);
        CoxModel.Of(Death, "1").Fit(Rotterdam).Concordance.Should().Be(0.5);
    }

    [Fact]
    public void An_infinite_coefficient_has_a_warning_and_no_interval()
    {
        StudyData data = Rotterdam.Change("death", (death, row) => death * (1 - Rotterdam.Numbers("hormon")[row]));
        CoxResult fit = CoxModel.Of(Death, "hormon + age").Fit(data);

        fit.Coefficients.Select(effect => double.IsNaN(effect.Lower + effect.PValue)).Should().Equal(true, false);
        fit.Warnings.Should().Contain(warning => warning.Code == WarningCode.PartialSeparation);
    }

    [Fact]
    public void Missing_values_are_refused_or_dropped_and_counted()
    {
        var model = CoxModel.Of(Progression, "age + hgb");

        model.Invoking(each => each.Fit(Mgus)).Should().Throw<StudyDataException>().Which.Column.Should().Be("hgb");
        CoxResult fit = model.WithMissingValues(MissingValues.DropRows).Fit(Mgus);
        fit.RowCount.Should().Be(1371);
        fit.Warnings[0].Message.Should().Contain("13 in 'hgb'");
    }

    [Fact]
    public void What_cannot_be_predicted_is_refused_by_name()
    {
        CoxResult fit = Stratified.Fit(Rotterdam);

        fit.Invoking(each => each.PredictSurvival(Rotterdam, 1e4)).Should().Throw<ArgumentOutOfRangeException>();
        fit.Invoking(each => each.PredictSurvival(Rotterdam.Change("meno", (_, _) => 7), 100))
            .Should().Throw<StudyDataException>().WithMessage("*'meno' holds '7'*");
        CoxModel.Of(Progression, "age").Fit(Mgus).Invoking(each => each.PredictSurvival(Mgus, 100))
            .Should().Throw<InvalidOperationException>();
        FluentActions.Invoking(() => CoxModel.Of(Death.WithCensoring("age"), "age"))
            .Should().Throw<ArgumentException>();
    }

    private static void Check(CoxModel model, double[] estimates, double[] errors)
    {
        CoxResult fit = model.Fit(Rotterdam);
        fit.Coefficients.Select(coefficient => coefficient.Estimate).ShouldBeNear(estimates);
        fit.Coefficients.Select(coefficient => coefficient.StandardError).ShouldBeNear(errors);
    }
}
