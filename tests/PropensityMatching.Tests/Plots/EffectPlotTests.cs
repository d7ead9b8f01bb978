using ScottPlot;
using ScottPlot.Plottables;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class EffectPlotTests
{
    private static readonly Study Weighted = Hormone.WithAdjustment(Adjustment.Weighting());

    [Fact]
    public void Many_event_times_make_few_steps_that_stay_within_a_pixel_of_the_curve()
    {
        HazardRatioResult result = Study.Of("treated").WithPropensity(PropensityModel.Known("score"))
            .WithAdjustment(Adjustment.Weighting())
            .HazardRatio("time", "status")
            .Fit(SimulatedCohort.Draw(30_000, seed: 1));
        using Plot plot = result.PlotSurvival();

        Coordinates[][] bands = plot.Areas();
        AssertFollows(plot.Series("Treated"), result.Curves.Treated, point => point.Survival);
        AssertFollows(plot.Series("Control"), result.Curves.Control, point => point.Survival);
        AssertFollows(bands[1][..(bands[1].Length / 2)], result.Curves.Treated, point => point.Upper);
        AssertFollows([.. bands[0][(bands[0].Length / 2)..].Reverse()], result.Curves.Control, point => point.Lower);
    }

    [Fact]
    public void The_hatched_area_is_the_difference_in_restricted_means()
    {
        RestrictedMeanResult result = Weighted.RestrictedMean("dtime", "death", 3000).Fit(Rotterdam);
        using Plot plot = result.PlotSurvival();

        LinePlot[] hatches = [.. plot.GetPlottables<LinePlot>()];
        hatches.Max(hatch => hatch.Start.X).Should().Be(3000);
        (3000 * hatches.Average(hatch => hatch.Start.Y - hatch.End.Y)).ShouldBeNear(result.Difference.Estimate, 0.03);
        plot.Texts().Should().Contain("Adjusted survival (ATE)")
            .And.Contain(text => text.EndsWith(Phrases.Number(result.Difference.Estimate)))
            .And.NotContain(text => text.Contains("not the estimate"));
    }

    [Fact]
    public void Curves_that_miss_a_regression_say_so() =>
        Study.Of("hormon").WithAdjustment(Adjustment.OutcomeRegression("age + nodes"))
            .RestrictedMean("dtime", "death", 3000).Fit(Rotterdam).PlotSurvival()
            .Texts().Should().Contain("Crude survival, not adjusted")
            .And.Contain(text => text.Contains("not the estimate"));

    [Fact]
    public void Quantiles_are_drawn_in_order_of_probability()
    {
        QuantileDifferenceEstimator estimator = Weighted.QuantileDifference("dtime", 0.75, 0.25);
        QuantileDifferenceResult result = estimator.Fit(Rotterdam);
        (Effect high, Effect low) = (result.Differences[0], result.Differences[1]);
        using Plot plot = result.PlotQuantiles();

        plot.Series("").Should().Equal([new(0.25, low.Estimate), new(0.75, high.Estimate)]);
        plot.Areas().Single().Should()
            .Equal(new(0.25, low.Upper), new(0.75, high.Upper), new(0.75, high.Lower), new(0.25, low.Lower));

        using Plot oneSided = estimator.WithAlternative(Alternative.Less).Fit(Rotterdam).PlotQuantiles();
        oneSided.GetPlottables<Arrow>().Select(arrow => arrow.Tip.Y)
            .Should().Equal(oneSided.Axes.Left.Min, oneSided.Axes.Left.Min);

        using Plot bare = estimator.WithVariance(VarianceMethod.None()).Fit(Rotterdam).PlotQuantiles();
        bare.Areas().Should().BeEmpty();
        bare.Texts().Should().Contain("No confidence intervals");
    }

    [Theory]
    [InlineData(250, SensitivityTarget.MatchedSample)]
    [InlineData(150, SensitivityTarget.Treated)]
    [InlineData(900, SensitivityTarget.Controls)]
    [InlineData(20, SensitivityTarget.Everyone)]
    public void Every_contour_has_the_bound_that_labels_it(double treatedMean, SensitivityTarget target)
    {
        Sensitivity sensitivity = Sensitivity.FromSummary(treatedMean, 4, 200, 5, 0).WithTarget(target);
        using Plot plot = sensitivity.PlotContour();
        void AssertLevel(Coordinates[] line, Func<SensitivityBound, double> value, double level) =>
            line.Should().OnlyContain(point => Math.Abs(value(sensitivity.Bound(point.X, point.Y)) - level) < 1e-6);

        AssertLevel(plot.Series("bound is zero"), bound => bound.Bound, 0);
        AssertLevel(plot.Series("limit is zero"), bound => bound.ConfidenceLimit, 0);
        plot.GetPlottables<Text>().Should().HaveCountGreaterThan(2);
        foreach ((Text label, Scatter line) in plot.GetPlottables<Text>().Zip(plot.GetPlottables<Scatter>()))
        {
            double level = double.Parse(label.LabelText, System.Globalization.CultureInfo.InvariantCulture);
            AssertLevel([label.Location, .. line.Points()], bound => bound.Bound, level);
        }
    }

    [Fact]
    public void A_zero_line_that_cannot_be_drawn_is_explained()
    {
        Sensitivity weak = Sensitivity.FromSummary(205, 4, 200, 5, 0);
        Sensitivity none = Sensitivity.FromSummary(200, 4, 200, 5, 0);

        weak.PlotContour().Texts().Should().Contain("The one-sided 95% limit reaches zero without any confounding");
        weak.PlotContour(1.01).Texts().Should().Contain(text => text.Contains("beyond this range"));
        none.PlotContour().Texts().Should().Contain("The bound reaches zero without any confounding");
        weak.Invoking(bounds => bounds.PlotContour(double.NaN)).Should().Throw<ArgumentOutOfRangeException>();
    }

    private static void AssertFollows(Coordinates[] steps, SurvivalCurve curve, Func<SurvivalPoint, double> height)
    {
        steps.Length.Should().BeLessThan(1500);
        steps[0].Should().Be(new Coordinates(0, 1));
        steps[^1].Should().Be(new Coordinates(curve.LastTime, height(curve.Points[^1])));
        curve.Points.Should().HaveCountGreaterThan(8000);
        curve.Points.Max(point => Math.Abs(Array.FindLast(steps, step => step.X <= point.Time).Y - height(point)))
            .Should().BeLessThan(0.002);
    }
}
