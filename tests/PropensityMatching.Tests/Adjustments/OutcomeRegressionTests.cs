using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

public class OutcomeRegressionTests
{
    private const string Terms = "treat * (age + race) + educ + re75";

    private static readonly StudyData Lalonde = PublicData.Lalonde.WithColumn("work", row => row.Number("re78") > 0);

    // R 4.2.2: mean(predict(glm(y ~ terms, family), transform(d, treat = arm), type = "response")[target rows]).
    [Theory]
    [InlineData(Estimand.Ate, 7374.91273471772, 6423.70379016182, 0.84446887732, 0.75419400765)]
    [InlineData(Estimand.Att, 6349.14353027027, 5124.02869032085, 0.75675675676, 0.71391957133)]
    [InlineData(Estimand.Atc, 7817.26075994565, 6984.16974230769, 0.88229345145, 0.77156177156)]
    public void Standardized_means_and_risks_agree_with_R(
        Estimand estimand, double treatedMean, double controlMean, double treatedRisk, double controlRisk)
    {
        OutcomeRegressionAdjustment regression = Adjustment.OutcomeRegression(Terms);

        MeanDifferenceResult means = StudyOf(regression, estimand).MeanDifference("re78").Fit(Lalonde);
        MeanDifferenceResult risks = StudyOf(regression.WithLogistic(), estimand).MeanDifference("work").Fit(Lalonde);

        new[] { means.Treated, means.Control, risks.Treated, risks.Control }.Select(effect => effect.Estimate)
            .ShouldBeNear([treatedMean, controlMean, treatedRisk, controlRisk]);
        means.Sample.Balance.Covariates.Should().NotContain(covariate => covariate.Name.Contains("treat"));
    }

    [Fact]
    public void The_coding_of_the_treatment_and_the_spelling_of_a_term_change_nothing()
    {
        StudyData labelled = Lalonde.WithColumn("treat", row => row.Number("treat") == 1 ? "course" : "none");
        Adjustment respelled =
            Adjustment.OutcomeRegression("re75 + race:factor(treat) + educ + race + age + age:treat");

        Effect effect = StudyOf(respelled).WithTreatedValue("course").MeanDifference("re78").Fit(labelled).Difference;

        Effect expected = StudyOf(Adjustment.OutcomeRegression(Terms)).MeanDifference("re78").Fit(Lalonde).Difference;
        new[] { effect.Estimate, effect.StandardError }.ShouldBeNear([expected.Estimate, expected.StandardError]);
    }

    // With 25 levels the columns are sparse. The model is saturated, so its effect is that within levels.
    [Fact]
    public void A_large_factor_gives_the_mean_of_its_levels_effects()
    {
        StudyData data = SimulatedCohort.Draw(1000, seed: 1).WithColumn("site", row => $"s{row.Index % 25}");
        double MeanIn(int site, int arm) => data.Numbers("y")
            .Where((_, row) => row % 25 == site && data.Numbers("treated")[row] == arm).Average();

        Study.Of("treated").WithAdjustment(Adjustment.OutcomeRegression("treated * site")).MeanDifference("y").Fit(data)
            .Difference.Estimate.ShouldBeNear(
                Enumerable.Range(0, 25).Average(site => MeanIn(site, 1) - MeanIn(site, 0)));
    }

    [Theory]
    [InlineData("a")]
    [InlineData("z")]
    public void A_level_that_no_treated_row_has_serves_the_ATT_and_not_the_ATE(string level)
    {
        StudyData data = Lalonde.WithColumn("race", row => row.Index >= 600 ? level : row.Text("race"));
        Adjustment regression = Adjustment.OutcomeRegression("treat * race");
        double Att(StudyData rows) =>
            StudyOf(regression, Estimand.Att).MeanDifference("re78").Fit(rows).Difference.Estimate;

        Att(data).ShouldBeNear(Att(data.Where(row => row.Index < 600)));
        Refusal<EstimationException>(
            () => StudyOf(regression).MeanDifference("re78").Fit(data), "The treated rows say nothing of*race*");
    }

    [Fact]
    public void The_default_error_allows_for_leverage()
    {
        StudyData data = SimulatedCohort.Draw(150, seed: 1, intercept: -1.5);
        MeanDifferenceEstimator estimator = Study.Of("treated")
            .WithAdjustment(Adjustment.OutcomeRegression($"treated * ({SimulatedCohort.Covariates})"))
            .MeanDifference("y");
        double ErrorBy(VarianceMethod method) => estimator.WithVariance(method).Fit(data).Difference.StandardError;

        estimator.Fit(data).Difference.StandardError
            .Should().BeInRange(1.05 * ErrorBy(VarianceMethod.Linearization()), ErrorBy(VarianceMethod.Jackknife()));
    }

    [Fact]
    public void A_binary_outcome_has_its_E_value_and_number_needed_to_treat()
    {
        Study study = StudyOf(Adjustment.OutcomeRegression(Terms).WithLogistic());
        const double Ratio = 0.84446887732 / 0.75419400765;

        MeanDifferenceResult result = study.MeanDifference("work").Fit(Lalonde);

        result.EValue!.Estimate.ShouldBeNear(Ratio + Math.Sqrt(Ratio * (Ratio - 1)));
        result.NumberNeededToTreat!.Estimate.ShouldBeNear(1 / (0.84446887732 - 0.75419400765));
        result.Summary.EValue.Should().Be(result.EValue);
    }

    // VanderWeele and Ding (2017): a risk ratio of 3.9 (1.8 to 8.7) has the E-values 7.26 and 3.0.
    [Theory]
    [InlineData(3.9, 1.8, 8.7, 3)]
    [InlineData(1 / 3.9, 1 / 8.7, 1 / 1.8, 3)]
    [InlineData(3.9, 0.9, 17, 1)]
    public void The_E_value_of_a_risk_ratio_is_the_published_one(double ratio, double lower, double upper, double limit)
    {
        var value = EValue.OfRiskRatio(new Effect { Estimate = ratio, Lower = lower, Upper = upper, IsRatio = true });

        new[] { value.Estimate, value.ConfidenceLimit }.ShouldBeNear([7.26, limit], relative: 1e-3);
    }

    [Fact]
    public void What_it_cannot_serve_is_refused_by_name()
    {
        Study With(string formula) => StudyOf(Adjustment.OutcomeRegression(formula));
        Study logistic = StudyOf(Adjustment.OutcomeRegression("age").WithLogistic());

        Refusal<InvalidOperationException>(() => With("educ + treat:age").MeanDifference("re78"), "*'age' only in*");
        Refusal<InvalidOperationException>(() => With("I(treat * age)").MeanDifference("re78"), "*computes with*");
        Refusal<InvalidOperationException>(() => With(Terms).HazardRatio("t", "d"), "*only for MeanDifference*");
        Refusal<InvalidOperationException>(() => logistic.RestrictedMean("t", "d", 1), "*WithLogistic*");
        Refusal<StudyDataException>(() => logistic.MeanDifference("re78").Fit(Lalonde), "*neither 0 nor 1*");
    }

    private static Study StudyOf(Adjustment adjustment, Estimand estimand = Estimand.Ate) =>
        Study.Of("treat").WithAdjustment(adjustment).WithEstimand(estimand);
}
