namespace PropensityMatching.Tests;

public class ImputationTests
{
    private static readonly Imputation Five = Imputation.ChainedEquations(5).WithIterations(3);

    private static readonly StudyData Gappy = PublicData.Lalonde
        .Change("age", (age, row) => row % 7 == 0 ? double.NaN : age)
        .Change("married", (married, row) => row % 5 == 0 ? double.NaN : married)
        .WithColumn("race", PublicData.Lalonde.Texts("race").Select((race, row) => row % 6 == 0 ? null : race));

    private static readonly string[] Columns = ["treat", "re78", "age", "married", "race", "factor(nodegree)"];

    [Fact]
    public void Gaps_are_filled_with_observed_values_and_nothing_else_changes()
    {
        IReadOnlyList<StudyData> completed = Five.Impute(Gappy, Columns);

        completed.Should().HaveCount(5);
        completed[0].Texts("age").Should().NotEqual(completed[1].Texts("age"));
        completed[0].ColumnNames.Should().Equal(Gappy.ColumnNames);
        foreach (string column in Gappy.ColumnNames)
        {
            IReadOnlyList<string?> before = Gappy.Texts(column);
            IReadOnlyList<string?> after = completed[4].Texts(column);
            after.Except(before.OfType<string>()).Should().BeEmpty();
            after.Select((cell, row) => before[row] is null ? null : cell).Should().Equal(before);
        }
    }

    [Fact]
    public void A_data_set_depends_only_on_the_seed_and_its_number()
    {
        IReadOnlyList<string?> Second(Imputation imputation) => imputation.Impute(Gappy, Columns)[1].Texts("age");

        IReadOnlyList<string?> expected = Second(Five.WithMaxThreads(1));

        Second(Imputation.ChainedEquations(2).WithIterations(3).WithMaxThreads(2)).Should().Equal(expected);
        Second(Five.WithSeed(2)).Should().NotEqual(expected);
    }

    [Fact]
    public void Values_missing_at_random_get_back_their_distribution()
    {
        StudyData full = SimulatedCohort.Draw(4000, seed: 1);
        IReadOnlyList<double> y = full.Numbers("y");
        full = full
            .Change("x4", (x, _) => x > 0.5 ? 1 : 0)
            .Change("x5", (x, _) => x < -0.5 ? 7 : x < 0.5 ? 3 : 5);
        StudyData Hide(StudyData data, string column, int phase) =>
            data.Change(column, (x, row) => y[row] > 0 && row % 3 == phase ? double.NaN : x);
        StudyData gappy = Hide(Hide(Hide(full, "x3", 0), "x4", 1), "x5", 2);

        IReadOnlyList<StudyData> completed = Five.Impute(gappy, "y", "x3", "x4", "factor(x5)");

        foreach ((string column, double tolerance) in new[] { ("x3", 0.03), ("x4", 0.015), ("x5", 0.04) })
        {
            double truth = full.Numbers(column).Average();
            gappy.Numbers(column).Where(double.IsFinite).Average().Should().NotBeApproximately(truth, tolerance);
            completed.Average(data => data.Numbers(column).Average()).Should().BeApproximately(truth, tolerance);
        }
    }

    // With a share m missing at random, proper imputations of a mean vary by σ² m / (n (1 − m)).
    [Theory]
    [InlineData("x1")]
    [InlineData("treated")]
    public void Imputations_vary_as_much_as_the_missing_values_are_unknown(string column)
    {
        StudyData data = SimulatedCohort.Draw(400, seed: 2)
            .Change(column, (x, row) => row % 2 == 0 ? double.NaN : x);
        static double Variance(IEnumerable<double> values) => Math.Pow(Standardization.Of([.. values]).Scale, -2);

        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(600).Impute(data, column);

        Variance(completed.Select(one => one.Numbers(column).Average()))
            .ShouldBeNear(Variance(data.Numbers(column).Where(double.IsFinite)) / 400, relative: 0.2);
    }

    [Fact]
    public void A_level_that_a_predictor_rules_out_is_seldom_imputed()
    {
        int[] rows = [.. Enumerable.Range(0, 400)];
        StudyData data = StudyData.Empty
            .WithColumn("male", rows.Select(row => row < 200))
            .WithColumn("pregnant", rows.Select(row => row % 4 == 0 ? double.NaN : row < 200 ? 0 : row % 2));

        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(50).Impute(data, "male", "pregnant");

        completed.Average(one => one.Numbers("pregnant").Take(200).Sum()).Should().BeLessThan(1.5);
    }

    [Fact]
    public void Groups_keep_an_interaction()
    {
        StudyData full = SimulatedCohort.Draw(600, seed: 3);
        IReadOnlyList<double> treated = full.Numbers("treated");
        IReadOnlyList<double> x = full.Numbers("x1");
        StudyData data = full
            .Change("x2", (noise, row) => (((2 * treated[row]) - 1) * x[row]) + (0.1 * noise))
            .Change("x1", (value, row) => row % 3 == 0 ? double.NaN : value);
        double Error(Imputation imputation) => imputation.Impute(data, "treated", "x1", "x2")[0]
            .Numbers("x1").Select((value, row) => Math.Abs(value - x[row])).Sum() / 200;

        Error(Five.WithGroups("treated")).Should().BeLessThan(0.2);
        Error(Five).Should().BeGreaterThan(0.8);
    }

    // By hand: 5 are at risk at time 1, 4 at time 2 with the late entrant, and 2 at time 4.
    [Fact]
    public void Follow_up_enters_as_the_status_and_cumulative_hazard_of_each_cause()
    {
        StudyData data = StudyData.Empty
            .WithColumn("entry", new[] { 0, 0, 0, 0, 0, 1.5 })
            .WithColumn("exit", new[] { 1.0, 1, 2, 3, 4, 5 })
            .WithColumn("cause", new[] { 1, 0, 2, 0, 1, 0 });
        FollowUp followUp = FollowUp.Of("exit", "cause").WithEvent(1).WithCompetingEvents(2).WithEntry("entry");

        double[][] predictors = [.. FollowUpPredictors.Of(data, followUp).Select(predictor => predictor.Values)];

        predictors[0].Should().Equal(1, 0, 0, 0, 1, 0);
        predictors[1].ShouldBeNear([0.2, 0.2, 0.2, 0.2, 0.7, 0.5]);
        predictors[2].Should().Equal(0, 0, 1, 0, 0, 0);
        predictors[3].ShouldBeNear([0, 0, 0.25, 0.25, 0.25, 0.25]);
    }

    [Fact]
    public void Follow_up_informs_the_values_imputed()
    {
        StudyData full = SimulatedCohort.Draw(10_000, seed: 4);
        StudyData gappy = full.Change("x3", (x, row) => row % 2 == 0 ? double.NaN : x);
        static double MeanInEarlyEvents(StudyData data) =>
            data.Where(row => row.Number("time") < 0.2 && row.Number("status") == 1).Numbers("x3").Average();

        IReadOnlyList<StudyData> completed =
            Five.WithFollowUp(FollowUp.Of("time", "status")).Impute(gappy, "x3", "time");

        completed.Average(MeanInEarlyEvents).Should().BeApproximately(MeanInEarlyEvents(full), 0.08);
    }

    [Fact]
    public void The_multinomial_model_agrees_with_the_shares_of_a_large_table()
    {
        int[] rows = [.. Enumerable.Range(0, 60_000)];
        double[] x = [.. rows.Select(row => (double)(row % 2))];
        int[] levels = [.. rows.Select(row => row % 2 == 0 ? row / 2 % 3 : Math.Min(row / 2 % 10, 2))];
        double[] Indicator(int level) => Array.ConvertAll(levels, code => code == level ? 1.0 : 0);
        var model = new MultinomialRegression(
            new ChainRegressors([x], x.Length), [Indicator(0), Indicator(1)], Execution.Serial);

        model.TryFit(Vectors.Filled(x.Length, 1)).Should().BeTrue();

        // The counts are 10,000 of each level at x = 0, and 3,000, 3,000 and 24,000 at x = 1.
        model.Coefficients[1].ShouldBeNear(Math.Log(1.0 / 8), relative: 1e-3);
        double[] contrast = [0, 1, 0, -1];
        model.Information.Whiten(contrast);
        Vectors.Dot(contrast, contrast).ShouldBeNear((2.0 / 10_000) + (2.0 / 3000), relative: 1e-3);
    }

    [Fact]
    public void Columns_that_cannot_be_imputed_are_named()
    {
        StudyData data = Gappy
            .WithColumn("empty", Gappy.Numbers("age").Select(_ => double.NaN))
            .WithColumn("months", Gappy.Numbers("age").Select(age => 12 * age))
            .WithColumn("id", Enumerable.Range(0, Gappy.RowCount).Select(row => $"p{row}"))
            .WithColumn("rare", Enumerable.Range(0, Gappy.RowCount).Select(row => row < 3 ? row : double.NaN));
        Action Imputing(params string[] columns) => () => Five.Impute(data, columns);

        Imputing("age", "empty").Should().Throw<StudyDataException>().WithMessage("*'empty' is missing in every row*");
        Imputing("age", "id").Should().Throw<StudyDataException>().WithMessage("*'id' has 614 levels*");
        Imputing("age", "months")
            .Should().Throw<EstimationException>().WithMessage("*'age' is determined by 'months'*");
        Imputing("rare", "age").Should().Throw<EstimationException>().WithMessage("*'rare' has 3 values*");
        Imputing().Should().Throw<ArgumentException>();
        Five.WithGroups("race").Invoking(imputation => imputation.Impute(data, "age"))
            .Should().Throw<StudyDataException>().WithMessage("*'race' is missing*");
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_names_of_levels_change_no_value()
    {
        StudyData gappy = PublicData.Lalonde
            .Change("re75", (value, row) => row % 7 == 0 ? double.NaN : value)
            .WithColumn("race", row => row.Index % 5 == 0 ? null : row.Text("race"))
            .WithColumn("id", row => row.Index);
        StudyData changed = gappy.Take([.. Enumerable.Range(0, gappy.RowCount).Reverse()])
            .WithColumn("race", row => row.Text("race") == "black" ? "z" : row.Text("race"));

        StudyData completed = Imputation.ChainedEquations(2).Impute(gappy, "age", "race", "re75", "re78")[1];
        StudyData again = Imputation.ChainedEquations(2).Impute(changed, "re78", "re75", "race", "age")[1];

        again.Numbers("re75").Reverse().Should().Equal(completed.Numbers("re75"));
        again.Texts("race").Reverse().Select(race => race == "z" ? "black" : race)
            .Should().Equal(completed.Texts("race"));
    }
}
