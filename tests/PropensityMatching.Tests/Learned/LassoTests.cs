namespace PropensityMatching.Tests;

/// <summary>The references are from lasso.R, with R 4.2.2 and glmnet 4.1-6.</summary>
public class LassoTests
{
    private const string Terms = "age + I(age^2) + educ + race + married + nodegree + re74 + re75";

    private static readonly StudyData Weighted = PublicData.Lalonde.WithColumn("w", row => 1 + ((row.Index + 1) % 3));

    [Fact]
    public void A_stated_penalty_gives_the_coefficients_of_glmnet()
    {
        Estimates(PropensityModel.Lasso(Terms).WithPenalty(0.02).Fit(Weighted, "treat"))
            .ShouldBeNear([0.594441203, 0, 0, 0, -1.61925407, -2.62601024, -0.522975923, 0, -2.61805724e-05, 0]);
        Estimates(PropensityModel.Lasso(Terms).WithPenalty(0.0005).Fit(Weighted, "treat")).ShouldBeNear(
        [
            -9.73135701, 0.646041175, -0.0100788365, 0.0971154271, -2.24302114,
            -2.99733106, -1.26129987, 0.913804911, -8.19544611e-05, 2.42436065e-05,
        ]);
    }

    [Fact]
    public void Survey_weights_and_unpenalised_terms_are_those_of_glmnet()
    {
        AdjustedSample sample = Study.Of("treat")
            .WithPropensity(PropensityModel.Lasso(Terms).WithPenalty(0.02).WithUnpenalized("educ + race"))
            .WithAdjustment(Adjustment.Weighting())
            .WithSurvey(SurveyDesign.Of("w"))
            .Adjust(Weighted);

        Estimates(sample.PropensityModels[0]).ShouldBeNear(
            [0.0223079257, 0, 0, 0.0643908377, -2.15527681, -3.04674531, -0.280970678, 0, -1.91434669e-05, 0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(600)]
    public void Least_squares_is_that_of_glmnet_with_either_descent(int emptyColumns)
    {
        // So many columns take the descent that is meant for codes.
        Predictor[] predictors =
        [
            .. Formula.Parse(Terms).Build(Weighted).AllColumns.Select(Predictor.Of),
            .. Enumerable.Repeat(new Predictor([], null), emptyColumns),
        ];
        var columns = new LassoColumns(predictors, new bool[predictors.Length]);
        var loss = new LassoLoss([.. Weighted.Numbers("re78")], IsBinary: false);
        var search = new PenaltySearch(
            weights => new ColumnPath(columns, loss, weights, default), [.. Weighted.Numbers("w")], Execution.Serial);

        LassoSolution solution = ((ColumnModel)search.FitAll(penalty: 200)).Solution;

        solution.Intercept.ShouldBeNear(1418.77308);
        solution.Terms.Select(term => term.Id).Order().Should().Equal(2, 3, 5, 7, 8);
        solution.Terms.Order().Select(term => term.Coefficient)
            .ShouldBeNear([357.431713, 38.4713664, 378.010458, 0.265280987, 0.159834532], 1e-5);
    }

    [Fact]
    public void The_fit_to_many_codes_meets_the_conditions_of_the_minimum()
    {
        const double Penalty = 0.01;
        var claims = new ClaimsStudy(rows: 2000, codes: 800);

        FittedPropensity fit = PropensityModel.Lasso("dx").WithPenalty(Penalty).Fit(claims.Data, "treated");

        double[] residuals = [.. claims.Data.Numbers("treated").Zip(fit.Scores, (treated, score) => treated - score)];
        residuals.Sum().Should().BeApproximately(0, 1e-5);
        fit.Coefficients.Count(coefficient => coefficient.Estimate != 0).Should().BeInRange(20, 400);
        foreach ((int[] rows, Coefficient coefficient) in claims.RowsOfCodes.Zip(fit.Coefficients.Skip(1)))
        {
            double share = rows.Length / 2000.0;
            double slope = rows.Sum(row => residuals[row]) / 2000 / Math.Sqrt(share * (1 - share));
            double excess = coefficient.Estimate == 0
                ? Math.Max(0, Math.Abs(slope) - Penalty)
                : slope - Math.CopySign(Penalty, coefficient.Estimate);
            excess.Should().BeApproximately(0, 1e-7, coefficient.Name);
        }
    }

    [Fact]
    public void Cross_validation_chooses_a_penalty_that_can_be_stated()
    {
        FittedPropensity chosen = PropensityModel.Lasso(Terms).Fit(Weighted, "treat");
        FittedPropensity stated =
            PropensityModel.Lasso(Terms).WithPenalty(chosen.Penalty!.Value).Fit(Weighted, "treat");

        stated.Scores.ShouldBeNear(chosen.Scores);
        chosen.Predict(Weighted).ShouldBeNear(chosen.Scores, 1e-12);
        chosen.ToString().Should().Contain("The penalty is");
    }

    [Fact]
    public void Codes_remove_the_confounding_that_they_carry()
    {
        StudyData data = new ClaimsStudy(rows: 4000, codes: 800).Data;

        Effect crude = Study.Of("treated").WithAdjustment(Adjustment.None()).MeanDifference("y").Fit(data).Difference;
        Effect adjusted = Study.Of("treated")
            .WithPropensity(PropensityModel.Lasso("dx"))
            .WithPrognostic(PrognosticModel.Lasso("y", "dx"))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .MeanDifference("y").Fit(data).Difference;

        crude.Estimate.Should().BeGreaterThan(1 + (10 * crude.StandardError));
        adjusted.Estimate.Should().BeApproximately(1, 3 * adjusted.StandardError);
    }

    [Fact]
    public void Options_that_do_not_apply_are_refused()
    {
        Assert.Contains(
            "only Lasso", Assert.Throws<InvalidOperationException>(
                () => PropensityModel.Flexible("a").WithPenalty(1)).Message);
        Assert.Throws<InvalidOperationException>(() => PrognosticModel.Linear("y", "a").WithFolds(3));
        Assert.Throws<ArgumentException>(() => PropensityModel.Lasso("a + b").WithUnpenalized("c"));
        Assert.Throws<ArgumentOutOfRangeException>(() => PropensityModel.Lasso("a").WithPenalty(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => PropensityModel.Lasso("a").WithFolds(1));
        Assert.Throws<ArgumentException>(() => PropensityModel.Flexible());
    }

    private static IEnumerable<double> Estimates(FittedPropensity fit) =>
        fit.Coefficients.Select(coefficient => coefficient.Estimate);
}
