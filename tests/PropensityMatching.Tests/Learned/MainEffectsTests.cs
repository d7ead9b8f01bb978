namespace PropensityMatching.Tests;

/// <summary>Learned models keep no confounding that a plain regression would remove.</summary>
public class MainEffectsTests
{
    private const double Truth = 0.5;

    private static readonly string Formula = string.Join(" + ", Enumerable.Range(0, 25).Select(column => $"x{column}"));
    private static readonly Study Augmented = Study.Of("treated").WithAdjustment(Adjustment.AugmentedWeighting());

    private static readonly Study Plain =
        Augmented.WithPropensity(Formula).WithPrognostic(PrognosticModel.Linear("y", Formula));

    private static readonly Study Lasso =
        Augmented.WithPropensity(PropensityModel.Lasso(Formula)).WithPrognostic(PrognosticModel.Lasso("y", Formula));

    private static readonly Study Flexible = Augmented
        .WithPropensity(PropensityModel.Flexible(Formula))
        .WithPrognostic(PrognosticModel.Flexible("y", Formula));

    [Fact]
    public void With_room_for_every_column_two_lassos_are_two_regressions()
    {
        StudyData data = WeaklyConfounded(seed: 1);
        Effect plain = Fit(Plain, data);

        Effect lasso = Fit(Lasso, data);

        lasso.Estimate.Should().BeApproximately(plain.Estimate, plain.StandardError / 10);
        lasso.StandardError.ShouldBeNear(plain.StandardError, 0.1);
    }

    // Shrunk main effects left about two standard errors here.
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Many_weak_confounders_are_removed(bool isMatched, bool hasLosses)
    {
        Study Varied(Study study) =>
            isMatched ? study.WithAdjustment(Adjustment.DoubleScore(5))
            : hasLosses ? study.WithAttrition("treated + x0")
            : study;

        double excess = Enumerable.Range(1, 5).Average(seed =>
        {
            StudyData data = WeaklyConfounded(seed).Change("y", (y, row) => hasLosses && row % 6 == 0 ? double.NaN : y);
            Effect plain = Fit(Varied(Plain), data);
            return (Fit(Varied(Flexible), data).Estimate - plain.Estimate) / plain.StandardError;
        });

        excess.Should().BeInRange(-0.4, 0.4);
    }

    [Fact]
    public void Without_room_a_column_that_either_model_keeps_is_refitted_in_both()
    {
        var claims = new ClaimsStudy(rows: 1000, codes: 600);
        StudyData data = claims.Data;

        AdjustedSample sample = Augmented
            .WithPropensity(PropensityModel.Lasso("age + dx"))
            .WithPrognostic(PrognosticModel.Lasso("y", "age + dx"))
            .Adjust(data);

        // An unshrunk logistic regression's residuals are all but uncorrelated with its own columns.
        double[] scores = sample.Fitted.Scores.Propensity[0].Means;
        foreach (int[] holders in claims.RowsOfCodes.Take(5))
        {
            double excess = holders.Sum(row => data.Numbers("treated")[row] - scores[row]);
            Math.Abs(excess).Should().BeLessThan(0.15 * Math.Sqrt(holders.Length / 4.0));
        }
    }

    [Fact]
    public void What_the_outcome_s_model_misses_in_faint_columns_is_unrelated_to_their_imbalance()
    {
        string[] names = [.. Enumerable.Range(0, 120).Select(column => $"x{column}")];
        StudyData data = WeaklyConfounded(seed: 1, rows: 300, columns: names.Length, slope: 0.07);
        ScoreSet scores = Augmented
            .WithPropensity(PropensityModel.Lasso(string.Join(" + ", names)).WithFolds(3))
            .WithPrognostic(PrognosticModel.Lasso("y", string.Join(" + ", names)).WithFolds(3))
            .Adjust(data).Fitted.Scores;
        double[] treated = [.. data.Numbers("treated")];
        double[] unbalanced = [.. treated.Zip(scores.Propensity[0].Means, (arm, score) => arm - score)];
        double[] missed =
        [
            .. data.Numbers("y").Select((y, row) => (1 - treated[row]) * (y - scores.Prognostic[0][0].Means[row])),
        ];

        double[] products =
        [
            .. names.Select(name => Standardization.Apply([.. data.Numbers(name)]))
                .Select(column => Vectors.Dot(column, unbalanced) * Vectors.Dot(column, missed)),
        ];

        products.Sum(Math.Abs).Should().BeGreaterThan(100);
        products.Sum().Should().BeApproximately(0, 1e-6);
    }

    [Fact]
    public void An_outcome_that_bends_along_a_steep_score_is_followed()
    {
        var random = new RandomStream(seed: 1, stream: 1L << 44);
        StudyData data = Normal(rows: 3000, columns: 4, random)
            .WithColumn("score", row => Expit(2 * Enumerable.Range(0, 4).Sum(column => row.Number($"x{column}"))))
            .WithColumn("treated", row => random.NextUniform() < row.Number("score") ? 1 : 0)
            .WithColumn(
                "y", row => (4 * row.Number("score")) + (Truth * row.Number("treated")) + (random.NextNormal() / 2));

        Effect effect = Fit(
            Augmented.WithEstimand(Estimand.Att)
                .WithPropensity(PropensityModel.Flexible("x0 + x1 + x2 + x3"))
                .WithPrognostic(PrognosticModel.Flexible("y", "x0 + x1 + x2 + x3")),
            data);

        effect.Estimate.Should().BeApproximately(Truth, 3 * effect.StandardError);
        effect.StandardError.Should().BeLessThan(0.15);
    }

    private static Effect Fit(Study study, StudyData data) => study.MeanDifference("y").Fit(data).Difference;

    private static double Expit(double logit) => 1 / (1 + Math.Exp(-logit));

    private static StudyData Normal(int rows, int columns, RandomStream random) =>
        Enumerable.Range(0, columns).Aggregate(
            StudyData.Empty,
            (data, column) =>
                data.WithColumn($"x{column}", Enumerable.Range(0, rows).Select(_ => random.NextNormal())));

    private static StudyData WeaklyConfounded(int seed, int rows = 500, int columns = 25, double slope = 0.15)
    {
        var random = new RandomStream(seed, stream: 1L << 44);
        return Normal(rows, columns, random)
            .WithColumn("index", row => slope * Enumerable.Range(0, columns).Sum(column => row.Number($"x{column}")))
            .WithColumn("treated", row => random.NextUniform() < Expit(row.Number("index") - 0.5) ? 1 : 0)
            .WithColumn("y", row => row.Number("index") + (Truth * row.Number("treated")) + random.NextNormal());
    }
}
