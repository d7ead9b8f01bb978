namespace PropensityMatching.Tests;

[Collection(nameof(TreesRunAlone))]
public class BoostedTreesTests
{
    private static readonly BoostedTrees Trees = new BoostedTrees().WithMaxTrees(120);

    [Theory]
    [InlineData(true, 0.1, 0.7)]
    [InlineData(false, 1e9, 1e9 + 2)]
    public void Two_groups_get_their_weighted_means(bool isBinary, double first, double second)
    {
        // In each group, the rows of the higher response weigh three times as much. The column is like a timestamp.
        int[] rows = [.. Enumerable.Range(0, 2000)];
        double Mean(int row) => row % 2 == 0 ? first : second;
        bool IsHigh(int row) => row / 2 % 100 < (isBinary ? 100 * Mean(row) : 50);
        double[] weights = [.. rows.Select(row => IsHigh(row) ? 3.0 : 1)];
        var training = new TrainingSet
        {
            ColumnNames = ["x"],
            Rows = [.. rows.Select(row => new[] { 1e12 + (row % 2) })],
            Response = [.. rows.Select(row => isBinary ? (IsHigh(row) ? 1 : 0) : Mean(row) + (IsHigh(row) ? 1 : -1))],
            Weights = [.. weights.Select(weight => weight / weights.Average())],
            IsBinary = isBinary,
        };

        double[] means = Trees.Train(training, default)([[1e12], [1e12 + 1]]);

        double Expected(double mean) => isBinary ? 3 * mean / (1 + (2 * mean)) : mean + 0.5;
        means[0].Should().BeApproximately(Expected(first), 0.01);
        means[1].Should().BeApproximately(Expected(second), 0.01);
    }

    [Fact]
    public void They_remove_confounding()
    {
        Effect effect = Learning(Trees.WithMaxTrees(60).WithLearningRate(0.3))
            .MeanDifference("y").Fit(SimulatedCohort.Draw(1000, seed: 1)).Difference;

        effect.Estimate.Should().BeApproximately(0, 3 * effect.StandardError);
        effect.StandardError.Should().BeLessThan(0.1);
    }

    [Fact]
    public void Threads_and_the_order_of_rows_change_nothing()
    {
        StudyData data = SimulatedCohort.Draw(400, seed: 1);
        StudyData reversed = data.ColumnNames.Aggregate(StudyData.Empty, (table, name) =>
            table.WithColumn(name, data.Numbers(name).Reverse()));
        Study study = Learning(Trees.WithMaxTrees(10));

        double Estimate(int threads, StudyData rows) =>
            study.WithMaxThreads(threads).MeanDifference("y").Fit(rows).Difference.Estimate;
        Estimate(3, reversed).ShouldBeNear(Estimate(1, data), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_column_that_cannot_be_split_gives_the_share_treated(int oddRows)
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 1).WithColumn("flat", row => row.Index < oddRows ? 1 : 0);

        PropensityModel.Learned("flat", Trees).Fit(data, "treated").Scores
            .Should().OnlyContain(score => Math.Abs(score - data.Numbers("treated").Average()) < 0.01);
    }

    [Fact]
    public void Too_few_rows_and_bad_options_are_refused()
    {
        FluentActions.Invoking(
            () => PropensityModel.Learned("x1", Trees).Fit(SimulatedCohort.Draw(40, seed: 1), "treated"))
            .Should().Throw<EstimationException>().WithMessage("*32 rows*WithLeafSize*");
        Assert.Throws<ArgumentOutOfRangeException>(() => Trees.WithLearningRate(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Trees.WithLeaves(1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Trees.WithLeafSize(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Trees.WithMaxTrees(0));
        Trees.WithLeaves(4).ToString().Should().Contain("120 of 4 leaves");
    }

    private static Study Learning(BoostedTrees trees) => Study.Of("treated")
        .WithPropensity(PropensityModel.Learned("x1 + x2", trees))
        .WithPrognostic(PrognosticModel.Learned("y", "x1 + x2 + x3 + x4 + x5", trees))
        .WithAdjustment(Adjustment.AugmentedWeighting());
}
