namespace PropensityMatching.Tests;

// Each result on sparse columns is compared with that on the same columns written out dense.
public sealed class SparseDesignTests
{
    private const int RowCount = 1500;
    private const string Sparse = "x + site + z + site:x + dx";

    private static readonly StudyData Data = Simulate();
    private static readonly DesignMatrix Design = Formula.Parse(Sparse).Build(Data);
    private static readonly string Dense = string.Join(" + ", Design.Names.Select((_, column) => $"c{column}"));

    private static readonly StudyData WrittenOut = Enumerable.Range(0, Design.Names.Length)
        .Aggregate(Data, (data, column) => data.WithColumn($"c{column}", Design.Columns[column]));

    public static TheoryData<string> Analyses =>
        ["weighting", "matching", "augmented", "regression", "Cox", "bootstrap"];

    [Theory]
    [MemberData(nameof(Analyses))]
    public void Effects_and_errors_are_those_of_dense_columns(string analysis)
    {
        Effect sparse = Estimate(analysis, Sparse);
        Effect dense = Estimate(analysis, Dense);

        sparse.Estimate.ShouldBeNear(dense.Estimate);
        sparse.StandardError.ShouldBeNear(dense.StandardError, 1e-5);
    }

    [Fact]
    public void Coefficients_and_predictions_are_those_of_dense_columns()
    {
        FittedPropensity sparse = PropensityModel.Probit(Sparse).Fit(WrittenOut, "a");
        FittedPropensity dense = PropensityModel.Probit(Dense).Fit(WrittenOut, "a");

        sparse.Coefficients.Select(term => term.Estimate)
            .ShouldBeNear(dense.Coefficients.Select(term => term.Estimate));
        sparse.Coefficients.Select(term => term.StandardError)
            .ShouldBeNear(dense.Coefficients.Select(term => term.StandardError));
        sparse.Predict(Data.Where(row => row.Index < 5)).ShouldBeNear(dense.Scores.Take(5));
    }

    [Fact]
    public void A_Cox_model_with_ties_and_delayed_entry_is_that_of_dense_columns()
    {
        StudyData data = WrittenOut
            .WithColumn("exit", row => 1 + (row.Index * 7 % 400))
            .WithColumn("entry", row => row.Index % 3 == 0 ? Math.Floor(row.Number("exit") / 2) : 0);
        FollowUp followUp = FollowUp.Of("exit", "status").WithEntry("entry");

        CoxResult sparse = CoxModel.Of(followUp, Sparse).WithTies(CoxTies.Efron).Fit(data);
        CoxResult dense = CoxModel.Of(followUp, Dense).WithTies(CoxTies.Efron).Fit(data);

        sparse.Coefficients.Select(term => term.StandardError)
            .ShouldBeNear(dense.Coefficients.Select(term => term.StandardError));
    }

    [Theory]
    [InlineData(Sparse)]
    [InlineData("x + z + x:z")]
    public void Leverages_are_the_pull_of_a_response_on_its_own_prediction(string formula)
    {
        var model = new LeastSquares(
            new ModelDesign(Formula.Parse(formula).Build(Data), Execution.Serial).Regressors, Execution.Serial);
        double[] predictions = new double[RowCount];
        double[] leverages = new double[RowCount];
        foreach (int row in new[] { 0, 700, RowCount - 1 })
        {
            double[] response = new double[RowCount];
            response[row] = 1;
            model.Fit(response, Vectors.Filled(RowCount, 1), predictions);
            model.Rows.QuadraticForms(model.Gram, leverages);

            leverages[row].ShouldBeNear(predictions[row], 1e-9);
        }

        leverages.Sum().ShouldBeNear(model.Coefficients.Length, 1e-9);
    }

    [Theory]
    [InlineData("site + urban", "urban")]
    [InlineData("urban + site", "sites24")]
    public void The_later_of_collinear_columns_is_dropped(string formula, string dropped) =>
        PropensityModel.Logistic(formula).Fit(Data, "a").Warnings.Should().ContainSingle()
            .Which.Message.Should().StartWith($"Dropped '{dropped}' from");

    [Fact]
    public void A_level_with_one_arm_is_named()
    {
        StudyData data = Data.Where(row => row.Text("site") != "s07" || row.Number("a") == 1);

        PropensityModel.Logistic("x + site").Fit(data, "a").Warnings.Should().ContainSingle()
            .Which.Message.Should().Contain("model, 'site: s07' occurs with one response only");
    }

    [Fact]
    public void Columns_know_their_terms()
    {
        bool[] chosen = Design.ColumnsOf(Formula.Parse("z + x:site"));

        Design.Names.Where((_, column) => chosen[column]).Should().HaveCount(25).And.StartWith(["z", "x:sites01"]);
        Assert.Throws<ArgumentException>(() => Design.ColumnsOf(Formula.Parse("y")))
            .Message.Should().Contain("'y' is not a term");
    }

    [Fact]
    public void What_cannot_fit_is_refused_with_its_size() =>
        Assert.Throws<StudyDataException>(() => new DesignLimits(2_000_000_000).Add("ns(x, 100)", 100, null, false))
            .Message.Should().Match("With the term 'ns(x, 100)', the model needs 1,600.0 GB of memory, and * is free*");

    private static Effect Estimate(string analysis, string formula)
    {
        Study scored = Study.Of("a").WithPropensity(formula);
        Study weighted = scored.WithAdjustment(Adjustment.Weighting());
        Study regressed = Study.Of("a").WithAdjustment(Adjustment.OutcomeRegression(formula));
        MeanDifferenceEstimator mean = analysis switch
        {
            "weighting" => weighted.MeanDifference("y"),
            "matching" => scored.MeanDifference("y"),
            "bootstrap" => weighted.MeanDifference("y").WithVariance(VarianceMethod.Bootstrap(20)),
            "augmented" => scored.WithPrognostic(PrognosticModel.Linear("y", formula))
                .WithAdjustment(Adjustment.AugmentedWeighting())
                .MeanDifference("y")
                .WithVariance(VarianceMethod.Bootstrap(10)),
            _ => regressed.MeanDifference("y"),
        };
        return analysis == "Cox"
            ? regressed.HazardRatio("time", "status").Fit(WrittenOut).HazardRatio
            : mean.Fit(WrittenOut).Difference;
    }

    private static StudyData Simulate()
    {
        var random = new Random(1);
        double[] Draws(Func<int, double> draw) => [.. Enumerable.Range(0, RowCount).Select(draw)];
        double[] x = Draws(_ => (2 * random.NextDouble()) - 1);
        double[] treated = Draws(row => random.NextDouble() < 0.5 + (0.2 * x[row]) ? 1 : 0);
        StudyData claims = StudyData.Empty
            .WithColumn("id", Draws(_ => random.Next(RowCount)))
            .WithColumn("code", Draws(_ => random.Next(6)));
        return StudyData.Empty
            .WithColumn("id", Draws(row => row))
            .WithColumn("x", x)
            .WithColumn("z", Draws(_ => 2000 + random.Next(20)))
            .WithColumn("site", Enumerable.Range(0, RowCount).Select(row => $"s{row % 25:00}"))
            .WithColumn("urban", Draws(row => row % 25 >= 10 ? 1 : 0))
            .WithColumn("a", treated)
            .WithColumn("y", Draws(row => x[row] + treated[row] + random.NextDouble()))
            .WithColumn("time", Draws(row => Math.Exp(x[row]) * random.NextDouble()))
            .WithColumn("status", Draws(_ => random.Next(4) > 0 ? 1 : 0))
            .WithCodes("dx", claims, key: "id", code: "code");
    }
}
