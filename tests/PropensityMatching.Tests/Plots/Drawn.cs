using System.Xml.Linq;
using ScottPlot;
using ScottPlot.Plottables;

namespace PropensityMatching.Tests;

/// <summary>Reads back what a plot draws.</summary>
internal static class Drawn
{
    public static Coordinates[] Points(this Scatter series) => [.. series.Data.GetScatterPoints()];

    public static Coordinates[] Series(this Plot plot, string legend) =>
        plot.GetPlottables<Scatter>().Single(series => series.LegendText.Contains(legend)).Points();

    public static Coordinates[][] Areas(this Plot plot) =>
        [.. plot.GetPlottables<Polygon>().Select(area => area.Coordinates)];

    /// <summary>Each line of text, as it reaches an SVG file.</summary>
    public static string[] Texts(this Plot plot) => [.. XElement.Parse(plot.GetSvgXml(720, 2400))
        .Descendants()
        .Where(element => element.Name.LocalName == "text")
        .Select(text => text.Value.Trim())];

    public static Tick[] TicksOf(this Plot plot, IAxis axis)
    {
        plot.RenderInMemory(720, 480);
        return axis.TickGenerator.Ticks;
    }
}
