using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching;

/// <summary>The plots of several arms.</summary>
internal static class ArmsCharts
{
    private const float NameWidth = 270;

    public static Figure OfBalance(SeveralArms several) =>
        BalanceChart.Draw(several.Balance(), "The largest of any pair of arms, without its sign");

    public static Figure OfPairs(SeveralArms several, bool holdsAtOnce)
    {
        Comparison[] comparisons = holdsAtOnce ? several.AtOnce() : several.Comparisons;
        ForestRow[] rows =
        [
            .. several.PairNames.Zip(comparisons, ForestRow.Of),
            new ForestRow("", Effect: null, $"All arms: {Display.Test(several.OverallPValue)}"),
        ];
        string scope = holdsAtOnce ? "all pairs at once" : "each pair alone";
        return ForestChart.Draw(rows, comparisons[0].Title, $"{Display.Level(several.Pairs[0].Methods)}, for {scope}");
    }

    /// <summary>The chance of each arm, as it is spread among the rows of every arm.</summary>
    public static Figure OfScores(SeveralArms several)
    {
        (string Label, int Among, double[] Scores)[] rows =
        [
            .. from chance in several.Arms
               from among in several.Arms.Select((arm, index) => (Arm: arm, Index: index))
               let members = among.Arm.Pair.First.Sample.Rows.Where(row => row.IsTreated == among.Arm.IsTreated)
               select (
                   $"{chance.Name}, among {among.Arm.Name}",
                   among.Index,
                   members.Select(row => chance.Own.Scores[row.Index]).Order().ToArray()),
        ];
        var figure = new Figure("Overlap of the propensity scores", rows.Select(row => row.Label));
        RowTicks.Install(figure, rows.Select(row => row.Label), NameWidth);
        for (int row = 0; row < rows.Length; row++)
        {
            Color color = Ink.Series[rows[row].Among % Ink.Series.Length];
            Coordinates At(double share) =>
                new(SortedArrayStatistics.Quantile(rows[row].Scores, share), RowTicks.PositionOf(row));

            figure.AddLine([At(0), At(1)], color, 1.5f);
            figure.AddLine([At(0.25), At(0.75)], color, 8);
            Scatter median = figure.AddMarkers([At(0.5)], Ink.Dark, MarkerShape.VerticalBar);
            median.MarkerSize = 12;
        }

        figure.Axes.SetLimitsX(0, Math.Min(1, 1.05 * rows.Max(row => row.Scores[^1])));
        figure.XLabel("The chance of being in the first arm named");
        figure.Note("Range, quartiles and median, before adjustment");
        return figure;
    }
}
