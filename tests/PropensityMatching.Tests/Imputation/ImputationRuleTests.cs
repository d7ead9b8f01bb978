namespace PropensityMatching.Tests;

public class ImputationRuleTests
{
    private static readonly Imputation Three = Imputation.ChainedEquations(3).WithIterations(5);
    private static readonly StudyData Full = SimulatedCohort.Draw(600, seed: 6);

    // Only smokers have a dose, and each column has gaps of its own.
    private static readonly StudyData Smoking = Full
        .WithColumn("smoker", row => row.Index % 7 == 0 ? null : row.Number("x1") > 0 ? "yes" : "never")
        .WithColumn("dose", row => row.Number("x1") > 0 && row.Index % 7 > 1 ? Dose(row) : null);

    private static readonly StudyData Bodies = Full
        .WithColumn("height", row => row.Index % 5 == 0 ? null : 1.7 + (0.05 * row.Number("x1")))
        .WithColumn("weight", row => row.Index % 4 == 0 ? null : 75 + (8 * row.Number("x2")));

    [Theory]
    [InlineData(null)]
    [InlineData("treated")]
    public void Cells_stay_empty_exactly_where_the_imputed_answer_says_so(string? groups)
    {
        Imputation imputation = (groups is null ? Three : Three.WithGroups(groups))
            .WithNotApplicable("dose", "smoker == 'never'");

        IReadOnlyList<StudyData> completed = imputation.Impute(Smoking, "smoker", "dose", "x1", "x2");

        foreach (StudyData data in completed)
        {
            data.Numbers("dose").Select(double.IsNaN)
                .Should().Equal(data.Texts("smoker").Select(text => text == "never"));
            data.Where(row => Math.Abs(row.Number("dose") - 20 - row.Number("x2")) > 1).RowCount.Should().BeLessThan(5);
        }
    }

    [Fact]
    public void Undeclared_cells_that_do_not_apply_are_warned_of_and_declared_ones_are_not()
    {
        StudyData data = Smoking.WithColumn("dose", row => row.Number("dose") + row.Number("x3"));
        string Warnings(Imputation imputation) => ImputationDiagnostics
            .Of(imputation.Impute(data, "smoker", "dose", "x2")).Warnings.About(WarningCode.DoubtfulImputation);

        Warnings(Three).Should().Match("*'smoker' is 'never'*WithNotApplicable*");
        Warnings(Three.WithNotApplicable("dose", "smoker == 'never'")).Should().BeEmpty();
    }

    [Fact]
    public void A_derived_column_agrees_with_its_inputs_and_keeps_what_was_observed()
    {
        StudyData recorded = Bodies.WithColumn("bmi", row => row.Index == 1 ? 99 : null).WithLabel("bmi", "Body mass");
        Imputation imputation = Three.WithDerived("bmi", "weight / height^2").WithDerived("obese", "bmi >= 30");

        StudyData data = imputation.Impute(recorded, "height", "weight", "bmi", "y")[2];

        data.Numbers("bmi").ShouldBeNear(
            [.. data.Numbers("weight").Zip(data.Numbers("height"), (weight, height) => weight / height / height)
                .Select((bmi, row) => row == 1 ? 99 : bmi)]);
        data.Numbers("obese").Should().Equal(data.Numbers("bmi").Select(bmi => bmi >= 30 ? 1.0 : 0));
        data.LabelOf("bmi").Should().Be("Body mass");
    }

    [Fact]
    public void A_derived_column_predicts_the_others()
    {
        IReadOnlyList<double> x = Full.Numbers("x1");
        StudyData data = Full
            .Change("x2", (noise, row) => row % 3 == 0 ? double.NaN : (x[row] * x[row]) + (0.1 * noise))
            .Change("x1", (value, row) => row % 9 == 1 ? double.NaN : value);
        double Error(Imputation imputation) => imputation.Impute(data, "x1", "x2")[0].Numbers("x2")
            .Select((value, row) => Math.Abs(value - (x[row] * x[row]))).Where((_, row) => row % 3 == 0).Average();

        Error(Three.WithDerived("square", "x1^2")).Should().BeLessThan(0.6 * Error(Three));
    }

    [Fact]
    public void An_expression_that_tests_for_a_gap_sees_the_imputed_value()
    {
        StudyData data = Three.WithNotApplicable("dose", "smoker == 'never'")
            .WithDerived("amount", "ifelse(is.na(dose), 0, dose)")
            .Impute(Smoking, "smoker", "dose", "x2")[0];

        data.Numbers("amount").Should().Equal(data.Numbers("dose").Select(dose => double.IsNaN(dose) ? 0 : dose));
    }

    [Fact]
    public void A_total_is_derived_where_it_could_not_be_imputed()
    {
        StudyData data = Bodies.WithColumn("total", row => row.Number("weight") + row.Number("x3"));

        Assert.Throws<EstimationException>(() => Three.Impute(data, "weight", "x3", "total"))
            .Message.Should().Contain("WithDerived");
        Three.WithDerived("total", "weight + x3").Impute(data, "weight", "x3", "total")[0].Numbers("total")
            .Should().NotContain(double.NaN);
    }

    [Fact]
    public void Rules_that_cannot_be_followed_are_refused()
    {
        Imputation bmi = Three.WithDerived("bmi", "weight / height^2");
        string Refusal(Imputation imputation, params string[] columns) =>
            CsvText.Refusal(() => imputation.Impute(Bodies, columns)).Message;

        Assert.Throws<ArgumentException>(() => bmi.WithDerived("weight", "bmi * height^2"));
        Assert.Throws<ArgumentException>(() => bmi.WithNotApplicable("BMI", "x1 > 0"));
        Assert.Throws<ArgumentException>(() => Three.WithDerived("x", "x + 1"));
        Assert.Throws<ArgumentException>(() => Three.WithDerived("x", "a) + I(b"));
        Refusal(bmi, "weight", "y").Should().Contain("'height' has gaps and is read by an expression");
        Refusal(Three.WithNotApplicable("weight", "x1 > 0"), "height", "y").Should().Contain("Name it in Impute");
        Refusal(Three.WithDerived("z", "log(weight - 75)"), "weight", "y").Should().Contain("infinite or undefined");
        Refusal(Three.WithPredictors("weight", "x1"), "weight", "y").Should().Contain("'x1' is stated as a predictor");
        Refusal(bmi.WithPredictors("weight", "bmi"), "weight", "height").Should().Contain("what follows from it");
    }

    [Fact]
    public void Limited_predictors_give_the_imputation_from_those_columns_alone()
    {
        IReadOnlyList<double> Heights(Imputation imputation, params string[] columns) =>
            imputation.Impute(Bodies.Change("height", (height, row) => height + (row % 11 / 200.0)), columns)[1]
                .Numbers("height");
        string[] all = ["height", "treated", "y", "x1", "x2", "x3", "x4"];

        IReadOnlyList<double> expected = Heights(Three, "height", "treated", "x1");

        Heights(Three.WithPredictors("height", "treated", "x1"), all).Should().Equal(expected);
        Heights(Three.WithMaxPredictors(1, "treated"), all).Should().Equal(expected);
        Heights(Three, all).Should().NotEqual(expected);
    }

    [Fact]
    public void A_limit_that_leaves_out_the_outcome_is_warned_of()
    {
        var mean = Study.Of("treated").WithPropensity("weight + x1").WithAdjustment(Adjustment.Weighting())
            .MeanDifference("y");
        string Warnings(Imputation imputation) =>
            mean.FitImputed(imputation.Impute(Bodies, "treated", "y", "weight", "x1", "x3"))
                .Warnings.About(WarningCode.ImputationOmitsColumn);

        Warnings(Three.WithPredictors("weight", "treated", "x1")).Should().Contain("'weight' without 'y'");
        Warnings(Three.WithMaxPredictors(1, "treated", "y")).Should().BeEmpty();
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.8)]
    public void Kept_cross_products_are_those_of_the_observed_rows(double missingShare)
    {
        var random = new Random(1);
        double[] Draw() => [.. Enumerable.Range(0, 700).Select(_ => random.NextDouble())];
        double[][] columns = [.. Enumerable.Range(0, 12).Select(_ => Draw())];
        var variable =
            ChainVariable.OfNumbers("x", [.. Draw().Select(value => value < missingShare ? double.NaN : value)]);
        var products = new ChainProducts(columns, CancellationToken.None);
        int[] chosen = [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 3];
        double[] gram = new double[chosen.Length * chosen.Length];
        products.Sum(chosen, variable, gram, new double[chosen.Length]);

        Array.ForEach(variable.MissingRows, row => columns[3][row] = random.NextDouble());
        products.Forget(3);
        Draw().CopyTo(columns[5], 0);
        products.Forget(5);
        products.Sum(chosen, variable, gram, new double[chosen.Length]);

        for (int first = 0; first < chosen.Length; first++)
        {
            gram.Skip(first * chosen.Length).Take(first + 1).ShouldBeNear(
                [.. chosen[..(first + 1)].Select(second =>
                    variable.ObservedRows.Sum(row => columns[chosen[first]][row] * columns[second][row]))],
                relative: 1e-12);
        }
    }

    [Fact]
    public void The_models_see_a_cancellation_within_their_own_fit()
    {
        var cancelled = new CancellationToken(canceled: true);
        var variable = ChainVariable.OfLevels("f", [0, 1, 2, 0, 1, 2, -1]);
        double[][] columns = [[1, 2, 3, 4, 5, 6, 7]];
        var random = new RandomStream(1, 1);

        Assert.Throws<OperationCanceledException>(
            () => new LevelModel(variable, new ChainRegressors(columns, 7), cancelled).Draw([0], ref random));
        Assert.Throws<OperationCanceledException>(
            () => new ChainProducts(columns, cancelled).Sum([0], variable, new double[1], new double[1]));
    }

    private static double Dose(StudyRow row) => 20 + row.Number("x2") + (0.1 * row.Number("x4"));
}
