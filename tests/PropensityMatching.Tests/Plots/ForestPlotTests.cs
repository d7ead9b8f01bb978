using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class ForestPlotTests
{
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());
    private static readonly HazardRatioEstimator Estimator = Weighted.HazardRatio("dtime", "death");
    private static readonly HazardRatioResult Hazard = Estimator.Fit(Rotterdam);

    [Fact]
    public void Ratios_go_on_a_log_axis_beside_their_labels_and_figures()
    {
        HazardRatioResult treated = Weighted.WithEstimand(Estimand.Att).HazardRatio("dtime", "death").Fit(Rotterdam);
        Effect[] ratios = [Hazard.HazardRatio, treated.HazardRatio];
        using Plot plot = ForestPlot.Of(("All", Hazard), ("Some", treated));
        plot.Axes.SetLimitsY(-4, 1);

        plot.Series("").Should()
            .Equal(ratios.Select((ratio, row) => new Coordinates(Math.Log10(ratio.Estimate), -row)));
        plot.GetPlottables<LinePlot>().Select(line => (line.Start.X, line.End.X))
            .Should().Equal(ratios.Select(ratio => (Math.Log10(ratio.Lower), Math.Log10(ratio.Upper))));
        plot.TicksOf(plot.Axes.Left).Select(tick => tick.Label).Should().Equal("All (ATE)", "Some (ATT)");
        plot.TicksOf(plot.Axes.Right).Select(tick => tick.Label).Should().Equal(ratios.Select(ratio => $"{ratio}"));
        (plot.Axes.Right.Min, plot.Axes.Right.Max).Should().Be((-4, 1));
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.2)]
    [InlineData(1)]
    [InlineData(30)]
    public void Ticks_of_the_log_axis_are_true_and_apart(double reach)
    {
        using Plot plot = ForestPlot.Of(("All", Hazard));
        plot.Axes.SetLimitsX(-reach, reach);

        Tick[] ticks = plot.TicksOf(plot.Axes.Bottom);
        ticks.Should().HaveCountGreaterThan(2).And.OnlyContain(tick =>
            Math.Abs(Math.Log10(double.Parse(tick.Label, CultureInfo.InvariantCulture)) - tick.Position) < 1e-9);
        float[] pixels = [.. ticks.Select(tick => plot.GetPixel(new Coordinates(tick.Position, 0)).X)];
        pixels.Zip(pixels.Skip(1), (left, right) => right - left).Min().Should().BeGreaterThan(45);
    }

    [Fact]
    public void Open_and_absent_limits_are_not_drawn_as_finite_ones()
    {
        using Plot plot = ForestPlot.Of(
            ("Less", Estimator.WithAlternative(Alternative.Less).Fit(Rotterdam)),
            ("Greater", Estimator.WithAlternative(Alternative.Greater).Fit(Rotterdam)),
            ("None", Estimator.WithVariance(VarianceMethod.None()).Fit(Rotterdam)));

        plot.GetPlottables<Arrow>().Select(arrow => arrow.Tip)
            .Should().Equal([new(plot.Axes.Bottom.Min, 0), new(plot.Axes.Bottom.Max, -1)]);
        plot.GetPlottables<LinePlot>().Should().BeEmpty();
        plot.Texts().Should().ContainSingle(text => text.EndsWith("(no interval)"));
    }

    [Fact]
    public void Differences_keep_their_scale_and_unlike_measures_are_named()
    {
        Effect risk = Weighted.MeanDifference("death").Fit(Rotterdam).Difference;
        using Plot plot = ForestPlot.Of(("A", risk), ("B", Hazard.LogHazardRatio));

        plot.Series("").Select(point => point.X).Should().Equal(risk.Estimate, Hazard.LogHazardRatio.Estimate);
        plot.Texts().Should().Contain(["A: Difference", "B: Log hazard ratio"]);
    }

    [Fact]
    public void Rows_that_cannot_share_a_plot_are_refused()
    {
        static void Refuses(Action plot, string cause) => plot.Should().Throw<ArgumentException>().WithMessage(cause);

        Refuses(() => ForestPlot.Of(("A", Hazard.HazardRatio), ("B", Hazard.LogHazardRatio)), "'A' is a ratio*'B'*");
        Refuses(() => ForestPlot.Of(("A", Weighted.MeanDifference("death").Fit(Rotterdam)), ("B", Hazard)), "'B' is*");
        Refuses(() => ForestPlot.Of(("A", Hazard), ("B", Estimator.WithConfidenceLevel(0.9).Fit(Rotterdam))), "*90%*");
        Refuses(() => ForestPlot.Of(("A", Hazard), (" ", Hazard)), "Row 2*blank label*");
        Refuses(() => ForestPlot.Of(("A", (Effect)null!)), "Row 1*null*");
        Refuses(() => ForestPlot.Of(Array.Empty<(string, Effect)>()), "*at least one*");
    }
}
