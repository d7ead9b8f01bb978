namespace PropensityMatching.Tests;

public class FlexibleTests
{
    private static readonly string[] Covariates = ["x1", "x2", "x3", "x4", "x5", "x6"];
    private static readonly StudyData Plain = SimulatedCohort.Draw(300, seed: 2);
    private static readonly Adjustment[] DoublyRobust = [Adjustment.AugmentedWeighting(), Adjustment.DoubleScore(20)];

    public static TheoryData<string> Forms => ["square", "product", "step"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void It_removes_confounding_that_a_linear_model_leaves(string form)
    {
        StudyData data = Confounded(form);

        MeanDifferenceResult linear = Study.Of("treated").WithPropensity(SimulatedCohort.Covariates)
            .WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(data);
        Effect[] flexible =
        [
            Fit(Flexible("y"), data),
            Fit(Flexible("y").WithEstimand(Estimand.Att), data),
            Fit(Flexible("y").WithAdjustment(Adjustment.DoubleScore(5)), data),
        ];

        linear.Difference.Estimate.Should().BeGreaterThan(1 + (5 * linear.Difference.StandardError));
        flexible.Should().AllSatisfy(effect => effect.Estimate.Should().BeApproximately(1, 3 * effect.StandardError));
        flexible.Should().OnlyContain(effect => effect.StandardError < 0.08);
    }

    [Fact]
    public void Alone_it_balances_the_term_that_it_finds_and_every_covariate()
    {
        BalanceTable balance = Study.Of("treated")
            .WithPropensity(PropensityModel.Flexible(Covariates))
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Ato)
            .WithBalance("index")
            .Adjust(Confounded("product")).Balance;

        // Overlap weights from a logistic regression balance its terms exactly.
        balance.Covariates.Should().Contain(covariate => covariate.Before.StandardizedDifference > 0.4)
            .And.OnlyContain(covariate => Math.Abs(covariate.After.StandardizedDifference) < 0.02);
    }

    [Fact]
    public void A_wrong_model_is_told_of_it()
    {
        MeanDifferenceResult result = Study.Of("treated").WithPropensity(SimulatedCohort.Covariates)
            .WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(Confounded("square"));

        result.Warnings.Where(warning => warning.Code is WarningCode.ResidualBias or WarningCode.PoorBalance)
            .Should().HaveCount(2).And.OnlyContain(warning => warning.Message.Contains("PropensityModel.Flexible"));
    }

    [Fact]
    public void A_binary_outcome_gets_its_true_risk_difference()
    {
        StudyData data = Confounded("step").WithColumn("high", row => row.Number("y") > 1 ? 1 : 0);
        double truth = data.Numbers("index").Average(index =>
            MathNet.Numerics.Distributions.Normal.CDF(
                0, 1, index) - MathNet.Numerics.Distributions.Normal.CDF(0, 1, index - 1));

        foreach (Adjustment adjustment in DoublyRobust)
        {
            Effect effect = Flexible("high").WithAdjustment(adjustment).MeanDifference("high").Fit(data).Difference;

            effect.Estimate.Should().BeApproximately(truth, 3 * effect.StandardError);
        }
    }

    [Fact]
    public void New_rows_get_scores_near_the_true_ones()
    {
        FittedPropensity fit = PropensityModel.Flexible(Covariates).Fit(Confounded("product"), "treated");
        StudyData fresh = Confounded("product", seed: 2);

        double error =
            fit.Predict(fresh).Zip(fresh.Numbers("score"), (score, truth) => Math.Abs(score - truth)).Average();

        error.Should().BeLessThan(fresh.Numbers("score").Average(truth => Math.Abs(truth - 0.5)) / 2);
    }

    [Fact]
    public void Covariates_that_say_nothing_leave_about_the_crude_effect()
    {
        StudyData data = Plain.WithColumn("constant", _ => 3).WithColumn("a b", row => row.Index % 2);
        Effect crude = Fit(Study.Of("treated").WithAdjustment(Adjustment.None()), data);
        foreach (string[] covariates in new string[][] { ["constant"], ["constant", "a b", "x6"] })
        {
            string formula = string.Join(" + ", covariates.Select(FormulaScanner.Spell));
            Study plain =
                Study.Of("treated").WithPropensity(formula).WithPrognostic(PrognosticModel.Linear("y", formula));
            foreach (Adjustment adjustment in DoublyRobust)
            {
                Effect effect = Fit(Flexible("y", covariates).WithAdjustment(adjustment), data);

                effect.Estimate.Should().BeApproximately(crude.Estimate, crude.StandardError / 2);
                effect.StandardError.ShouldBeNear(Fit(plain.WithAdjustment(adjustment), data).StandardError, 0.15);
            }
        }
    }

    [Fact]
    public void It_takes_codes_beside_numbers()
    {
        Effect effect = Fit(Flexible("y", ["age", "dx"]), new ClaimsStudy(rows: 2000, codes: 600).Data);

        effect.Estimate.Should().BeApproximately(1, 3 * effect.StandardError);
    }

    [Fact]
    public void Lost_outcomes_are_not_learned_from()
    {
        StudyData data = Confounded("step").Change("y", (value, row) => row % 4 == 0 ? double.NaN : value + 100);

        Effect effect = Fit(Flexible("y").WithAttrition("treated + x1"), data);

        effect.Estimate.Should().BeApproximately(1, 3 * effect.StandardError);
        effect.StandardError.Should().BeLessThan(0.08);
    }

    [Theory]
    [InlineData("treated")]
    [InlineData("y")]
    public void The_treatment_or_the_outcome_is_refused_as_a_covariate(string column) =>
        FluentActions.Invoking(() => Fit(Flexible("y", ["x1", column]), Plain))
            .Should().Throw<Exception>().WithMessage($"*'{column}'*");

    [Fact]
    public void A_covariate_that_records_the_treatment_is_refused() =>
        FluentActions.Invoking(
            () => Fit(Flexible("y", ["x1", "dose"]), Plain.WithColumn("dose", row => 5 * row.Number("treated"))))
            .Should().Throw<EstimationException>().WithMessage("*separates the arms*");

    private static Study Flexible(string outcome, string[]? covariates = null) => Study.Of("treated")
        .WithPropensity(PropensityModel.Flexible(covariates ?? Covariates))
        .WithPrognostic(PrognosticModel.Flexible(outcome, covariates ?? Covariates))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static Effect Fit(Study study, StudyData data) => study.MeanDifference("y").Fit(data).Difference;

    /// <summary>One term, with no linear trend, drives both treatment and outcome. The effect is 1.</summary>
    private static StudyData Confounded(string form, int seed = 1)
    {
        var random = new RandomStream(seed, stream: 1L << 43);
        return SimulatedCohort.Draw(2000, seed)
            .WithColumn("index", row => form switch
            {
                "square" => 0.7 * (Math.Pow(row.Number("x1"), 2) - 1),
                "product" => row.Number("x2") * row.Number("x6"),
                _ => Math.Abs(row.Number("x3")) > 0.7 ? 1 : -1,
            })
            .WithColumn("score", row => 1 / (1 + Math.Exp(-0.7 * row.Number("index"))))
            .WithColumn("treated", row => random.NextUniform() < row.Number("score") ? 1 : 0)
            .WithColumn("y", row => row.Number("index") + row.Number("treated") + random.NextNormal());
    }
}
