using ScottPlot;

namespace PropensityMatching;

/// <summary>Mirrored histograms of the propensity score: the treated above the axis, the controls below.</summary>
internal static class OverlapChart
{
    private const int MostBins = 50;
    private const double NarrowestRelativeRange = 0.01;
    private const float ArmWidth = 420;

    public static Figure Draw(AdjustedSample sample)
    {
        string treated = $"{Display.TreatedArm(sample)}, after", control = $"{Display.ControlArm(sample)}, after";
        var figure = new Figure("Overlap of the propensity score", [treated, control]);
        Bins bins = Bins.Covering(sample.Scores.Where(double.IsFinite));
        (double[] treatedBefore, double[] treatedAfter) = Shares(sample, bins, isTreated: true);
        (double[] controlBefore, double[] controlAfter) = Shares(sample, bins, isTreated: false);

        figure.AddArea(bins.Outline(treatedAfter, 1), Ink.Blue.WithAlpha(0.6)).LegendText =
            figure.Lettering.Shorten(treated, ArmWidth);
        figure.AddArea(bins.Outline(controlAfter, -1), Ink.Vermilion.WithAlpha(0.6)).LegendText =
            figure.Lettering.Shorten(control, ArmWidth);
        figure.AddLine(bins.Outline(treatedBefore, 1), Ink.Dark, 1.5f).LegendText = "Before adjustment";
        figure.AddLine(bins.Outline(controlBefore, -1), Ink.Dark, 1.5f);
        figure.Add.HorizontalLine(0, 1, Ink.Dark);

        double tallest = 1.08 * new[] { treatedBefore, treatedAfter, controlBefore, controlAfter }.Max(Enumerable.Max);
        figure.Axes.SetLimits(bins.Edge(-0.5), bins.Edge(bins.Count + 0.5), -tallest, tallest);
        figure.Axes.Left.TickGenerator = Figure.Ticks(share => Display.Percent(Math.Abs(share)));
        figure.XLabel(sample.PropensityModels.Count > 1 ? "Propensity score of the first model" : "Propensity score");
        figure.YLabel("Share of the arm's weight");
        figure.Note("Treated above the axis, controls below");
        return figure;
    }

    private static (double[] Before, double[] After) Shares(AdjustedSample sample, Bins bins, bool isTreated)
    {
        (double[] before, double[] after) = (new double[bins.Count], new double[bins.Count]);
        foreach (SampleRow row in sample.Rows.Where(row => row.IsTreated == isTreated))
        {
            int bin = bins.IndexOf(row.Score);
            before[bin] += row.WeightBefore;
            after[bin] += row.Weight;
        }

        return (Normalize(before), Normalize(after));
    }

    private static double[] Normalize(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private readonly record struct Bins(double Start, double Width, int Count)
    {
        public static Bins Covering(IEnumerable<double> scores)
        {
            (double low, double high) = (scores.Min(), scores.Max());
            double width = RoundNumbers.StepAtLeast(Math.Max(high - low, NarrowestRelativeRange * high) / MostBins);
            double start = Math.Floor(low / width) * width;
            return new Bins(start, width, Math.Max(1, (int)Math.Ceiling((high - start) / width)));
        }

        public double Edge(double index) => Start + (index * Width);

        public int IndexOf(double score) => Math.Clamp((int)((score - Start) / Width), 0, Count - 1);

        public Coordinates[] Outline(double[] shares, int direction)
        {
            List<Coordinates> outline = [new(Start, 0)];
            for (int bin = 0; bin < Count; bin++)
            {
                outline.Add(new(Edge(bin), direction * shares[bin]));
                outline.Add(new(Edge(bin + 1), direction * shares[bin]));
            }

            return [.. outline, new(Edge(Count), 0)];
        }
    }
}
