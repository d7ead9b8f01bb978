using ScottPlot;
using ScottPlot.Panels;

namespace PropensityMatching;

/// <summary>
/// The numbers at risk, a line for each curve, below the ticks of the time axis. They are counted at each rendering,
/// so they follow a caller's limits and ticks.
/// </summary>
internal sealed class AtRiskPanel(Figure figure, CurveLine[] curves, string heading) : PanelBase
{
    private const float LineHeight = 19;
    private const float WidestName = 170;

    // Between a name and the axis, for half of the first number.
    private const float Gap = 32;

    /// <summary>Adds the table, with room for it below the plot and for its names on the left.</summary>
    public static void Install(Figure figure, CurveLine[] curves, string heading)
    {
        var panel = new AtRiskPanel(figure, curves, heading) { Edge = Edge.Bottom };
        figure.AddAboveLegend(panel);
        figure.Axes.AddPanel(new Margin(panel) { Edge = Edge.Left });
        figure.Height += (int)panel.Height;
    }

    private string[] Names { get; } =
        Array.ConvertAll(curves, curve => figure.Lettering.Shorten(curve.Name, WidestName));

    private float Height => LineHeight * (curves.Length + 1.3f);

    private float NameWidth => Names.Max(figure.Lettering.WidthOf) + Gap;

    public override float Measure(Paint paint) => Height;

    public override void Render(RenderPack rp, float size, float offset)
    {
        void Write(string text, float x, int line, Alignment alignment, Color color)
        {
            var label = new LabelStyle
            {
                Text = text,
                Alignment = alignment,
                ForeColor = color,
                FontName = figure.Lettering.Family,
                FontSize = Lettering.TextSize,
            };
            figure.Lettering.Apply(label);
            label.Render(rp.Canvas, new Pixel(x, rp.DataRect.Bottom + offset + (line * LineHeight)), rp.Paint);
        }

        IXAxis axis = figure.Axes.Bottom;
        double[] times = [.. axis.TickGenerator.Ticks
            .Where(tick => tick.IsMajor && tick.Position >= 0 && axis.Range.Contains(tick.Position))
            .Select(tick => tick.Position)];
        float left = rp.DataRect.Left - NameWidth;
        Write(heading, left, 0, Alignment.UpperLeft, axis.Label.ForeColor);
        for (int curve = 0; curve < curves.Length; curve++)
        {
            Write(Names[curve], left, curve + 1, Alignment.UpperLeft, Ink.Series[curve % Ink.Series.Length]);
            foreach (double time in times)
            {
                string count = Display.Amount(curves[curve].AtRisk(time));
                Write(count, axis.GetPixel(time, rp.DataRect), curve + 1, Alignment.UpperCenter, axis.Label.ForeColor);
            }
        }
    }

    /// <summary>The room that the names need beyond that of the vertical axis.</summary>
    private sealed class Margin(AtRiskPanel table) : PanelBase
    {
        private const float AxisWidth = 40;

        public override float Measure(Paint paint) => Math.Max(0, table.NameWidth - AxisWidth);

        public override void Render(RenderPack rp, float size, float offset)
        {
        }
    }
}
