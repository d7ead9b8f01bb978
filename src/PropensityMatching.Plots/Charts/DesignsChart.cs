using ScottPlot;

namespace PropensityMatching;

/// <summary>The Love plot of several designs: a series for each, and one for the data as they are.</summary>
internal static class DesignsChart
{
    public const int MostDesigns = 6;

    private const int MostCovariates = 60;
    private const float NameWidth = 270;

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledDiamond, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp,
        MarkerShape.FilledCircle, MarkerShape.FilledTriangleDown, MarkerShape.Eks,
    ];

    /// <summary>The designs that were fitted and have covariates.</summary>
    public static ComparedDesign[] Drawable(DesignComparison comparison) =>
        [.. comparison.Designs.Where(design => design.Sample?.Balance?.Covariates.Count > 0)];

    public static Figure Draw(ComparedDesign[] designs)
    {
        static double Size(BalanceMeasures measures) => Math.Abs(measures.StandardizedDifference);
        static IReadOnlyList<CovariateBalance> CovariatesOf(ComparedDesign design) =>
            design.Sample!.Balance!.Covariates;

        IGrouping<string, CovariateBalance>[] all = [.. designs.SelectMany(CovariatesOf).GroupBy(each => each.Name)];
        CovariateBalance[] shown =
        [
            .. all.OrderByDescending(same => same.Max(each => Size(each.After))).Take(MostCovariates)
                .Select(same => same.First()).OrderByDescending(each => Size(each.Before)),
        ];
        Coordinates[] Points(Func<CovariateBalance, BalanceMeasures?> measuresOf) =>
        [
            .. shown
                .Select((covariate, row) => new Coordinates(
                    measuresOf(covariate) is { } measures ? Size(measures) : double.NaN, RowTicks.PositionOf(row)))
                .Where(point => double.IsFinite(point.X)),
        ];

        Coordinates[] before = Points(covariate => covariate.Before);
        Coordinates[][] after = Array.ConvertAll(designs, design =>
            Points(covariate => CovariatesOf(design).FirstOrDefault(own => own.Name == covariate.Name)?.After));

        var figure = new Figure(
            "Balance by design", shown.Select(each => each.Label).Concat(designs.Select(each => each.Name)));
        RowTicks.Install(figure, shown.Select(each => each.Label), NameWidth);
        figure.Add.VerticalLine(BalanceChart.Threshold, 1, Ink.Gray, LinePattern.DenselyDashed);

        // A solid line comes last, or its dashes would carry over to the markers.
        figure.Add.VerticalLine(0, 1, Ink.Dark);
        figure.AddMarkers(before, Ink.Gray, MarkerShape.OpenCircle).LegendText = "Before adjustment";
        for (int design = 0; design < designs.Length; design++)
        {
            figure.AddMarkers(after[design], Ink.Series[design], Shapes[design]).LegendText =
                figure.Lettering.Shorten(designs[design].Name, NameWidth);
        }

        (double low, double high) = RoundNumbers.Around(
            [0, BalanceChart.Threshold, .. after.Append(before).SelectMany(points => points).Select(point => point.X)],
            0.05);
        figure.Axes.SetLimitsX(low, high);
        figure.XLabel("Absolute standardized mean difference (pooled SD)");
        figure.Note(shown.Length < all.Length
            ? $"The {Display.Count(shown.Length)} least balanced of {Display.Count(all.Length)}"
            : $"Dashed line at {Display.Plain(BalanceChart.Threshold)}");
        return figure;
    }
}
