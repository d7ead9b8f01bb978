using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class BalanceTableTests
{
    private static readonly Study Weighted = Training.WithAdjustment(Adjustment.Weighting());

    [Theory]
    [InlineData(BalanceDenominator.Pooled)]
    [InlineData(BalanceDenominator.Treated)]
    [InlineData(BalanceDenominator.WholeSample)]
    public void Sparse_columns_balance_as_dense_ones_do(BalanceDenominator denominator)
    {
        StudyData data = Lalonde
            .WithColumn("site", row => $"s{row.Index % 25:00}")
            .WithColumn("centred", row => row.Number("age") - 25)
            .WithColumn("dense", row => row.Index % 25 == 3 ? 1.0 : 0)
            .WithColumn("product", row => row.Number("dense") * row.Number("centred"));
        IReadOnlyList<CovariateBalance> rows = Weighted.WithBalance("site + site:centred + dense + product")
            .Adjust(data).BalanceWith(denominator).Covariates;

        double[] Figures(string name)
        {
            CovariateBalance row = rows.Single(row => row.Name == name);
            return [row.Denominator, .. Of(row.Before), .. Of(row.After)];
        }

        Figures("site: s03").ShouldBeNear(Figures("dense"), 1e-10);
        Figures("sites03:centred").ShouldBeNear(Figures("product"), 1e-10);
    }

    [Fact]
    public void Each_difference_gives_the_denominator_that_it_took()
    {
        // No treated row has this, so the treated SD gives way to the pooled one.
        StudyData data = Lalonde.WithColumn("old", row => row.Number("age") > 50).WithLabel("age", "Age");
        BalanceTable table = Weighted.WithEstimand(Estimand.Att).WithBalance("old").Adjust(data).Balance;

        // R: sd(lalonde$age[lalonde$treat == 1]).
        table.Covariates[0].Denominator.ShouldBeNear(7.155019, 1e-7);
        table.Covariates.Select(row => (row.After.TreatedMean - row.After.ControlMean) / row.Denominator)
            .ShouldBeNear(table.Covariates.Select(row => row.After.StandardizedDifference));
        table.ToString().Should().MatchRegex(@"\nAge .* 7\.155\n");
    }

    [Fact]
    public void A_long_table_prints_its_least_balanced_rows()
    {
        BalanceTable table = Weighted.WithBalance("site")
            .Adjust(Lalonde.WithColumn("site", row => $"s{row.Index % 150}")).Balance;

        table.LeastBalanced(1).Single().Should()
            .Be(table.Covariates.MaxBy(row => Math.Abs(row.After.StandardizedDifference)));
        table.ToString().Split('\n').Should().HaveCount(103)
            .And.EndWith("These are the 100 least balanced of 159 covariates.");
    }

    private static double[] Of(BalanceMeasures measures) =>
    [
        measures.TreatedMean,
        measures.ControlMean,
        measures.StandardizedDifference,
        measures.VarianceRatio,
        measures.KolmogorovSmirnov,
    ];
}
