using ScottPlot;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class SamplePlotTests
{
    private static readonly AdjustedSample Matched = Training.WithEstimand(Estimand.Att).Adjust(Lalonde);

    [Fact]
    public void Balance_puts_each_difference_beside_its_name_with_the_largest_on_top()
    {
        using Plot plot = Matched.PlotBalance();

        Dictionary<double, string> names = plot.TicksOf(plot.Axes.Left).ToDictionary(at => at.Position, at => at.Label);
        CovariateBalance[] table =
            [.. Matched.Balance.Covariates.OrderByDescending(row => Math.Abs(row.Before.StandardizedDifference))];
        plot.Series("Before").Select(point => (names[point.Y], point.X))
            .Should().Equal(table.Select(row => (row.Name, row.Before.StandardizedDifference)));
        plot.Series("After").Select(point => (names[point.Y], point.X))
            .Should().Equal(table.Select(row => (row.Name, row.After.StandardizedDifference)));
        plot.Axes.Bottom.Label.Text.Should().Contain("treated SD");
        Matched.BalanceWith(BalanceDenominator.Pooled).PlotBalance().Axes.Bottom.Label.Text.Should().Contain("pooled");
    }

    [Fact]
    public void Of_many_covariates_the_least_balanced_are_shown()
    {
        AdjustedSample sample = Crude("site", Lalonde.WithColumn("site", Sites(150)));
        using Plot plot = sample.PlotBalance();

        plot.Series("After").Select(point => Math.Abs(point.X)).OrderDescending().Should().Equal(
            sample.Balance.Covariates.Select(row => Math.Abs(row.After.StandardizedDifference))
                .OrderDescending().Take(100));
        plot.Texts().Should().Contain("The 100 least balanced of 150");
    }

    [Fact]
    public void Long_names_stay_distinct_and_leave_room_for_the_points()
    {
        string padding = new('w', 150);
        StudyData data = Lalonde.WithColumn("site", Sites(50).Select(site => padding + site + padding));
        using Plot plot = Crude("site", data).PlotBalance();

        plot.TicksOf(plot.Axes.Left).Select(tick => tick.Label).Should().HaveCount(50).And.OnlyHaveUniqueItems();
        (plot.Axes.Left.TickLabelStyle.FontSize * 2 * 50).Should().BeLessThan(plot.LastRender.DataRect.Height);
        plot.RenderInMemory(720, 2000);
        plot.Axes.Left.TickLabelStyle.FontSize.Should().Be(13);
        plot.LastRender.DataRect.Width.Should().BeGreaterThan(350);
    }

    [Fact]
    public void A_covariate_that_separates_the_arms_is_flagged() =>
        Crude("copy + age", Lalonde.WithColumn("copy", Lalonde.Numbers("treat"))).PlotBalance()
            .Texts().Should().Contain("copy (not finite)");

    [Fact]
    public void A_character_that_no_font_has_is_spelled_out() =>
        Crude("`a\U0010FFF0`", Lalonde.WithColumn("a\U0010FFF0", Lalonde.Numbers("age"))).PlotBalance()
            .Texts().Should().Contain("a<U+10FFF0>");

    [Fact]
    public void Overlap_bars_are_shares_of_each_arms_weight()
    {
        using Plot plot = Matched.PlotOverlap();

        AssertShares(plot.Areas()[0], isTreated: true, row => row.Weight);
        AssertShares(plot.Areas()[1], isTreated: false, row => row.Weight);
        Coordinates[][] outlines = [.. plot.GetPlottables<ScottPlot.Plottables.Scatter>().Select(Drawn.Points)];
        AssertShares(outlines[0], isTreated: true, row => row.WeightBefore);
        AssertShares(outlines[1], isTreated: false, row => row.WeightBefore);
    }

    [Fact]
    public void Weight_bars_are_shares_of_rows_and_an_arm_of_equal_weights_is_left_out()
    {
        using Plot plot = Matched.PlotWeights();
        double[] weights =
            [.. Matched.Rows.Where(row => row.IsTreated == false && row.Weight > 0).Select(row => row.Weight)];
        double[] places = [.. weights.Select(weight => Math.Log10(weight / weights.Average()))];

        plot.Areas()[0].Should().OnlyContain(point => point.Y == 0);
        plot.Texts().Should().ContainMatch("The treated all have one weight*");
        foreach (Coordinates[] bar in plot.Areas()[1][1..^1].Chunk(2))
        {
            (-bar[0].Y * weights.Length).Should()
                .BeApproximately(places.Count(place => place >= bar[0].X && place < bar[1].X), 1e-9);
        }
    }

    [Fact]
    public void A_sample_with_nothing_to_plot_is_refused()
    {
        AdjustedSample bare = Study.Of("treat").WithAdjustment(Adjustment.None()).Adjust(Lalonde);

        bare.Invoking(sample => sample.PlotOverlap())
            .Should().Throw<ArgumentException>().WithMessage("*no propensity*");
        bare.Invoking(sample => sample.PlotBalance()).Should().Throw<ArgumentException>().WithMessage("*WithBalance*");
    }

    private static IEnumerable<string> Sites(int count) =>
        Enumerable.Range(0, Lalonde.RowCount).Select(row => $"s{row % count}");

    private static AdjustedSample Crude(string covariates, StudyData data) =>
        Study.Of("treat").WithAdjustment(Adjustment.None()).WithBalance(covariates).Adjust(data);

    private static void AssertShares(Coordinates[] outline, bool isTreated, Func<SampleRow, double> weight)
    {
        SampleRow[] arm = [.. Matched.Rows.Where(row => row.IsTreated == isTreated)];
        Coordinates[][] bars = [.. outline[1..^1].Chunk(2)];
        bars.Sum(bar => bar[0].Y).ShouldBeNear(isTreated ? 1 : -1);
        foreach (Coordinates[] bar in bars)
        {
            double inBar = arm.Where(row => row.Score >= bar[0].X && row.Score < bar[1].X).Sum(weight);
            Math.Abs(bar[0].Y).ShouldBeNear(inBar / arm.Sum(weight));
        }
    }
}
