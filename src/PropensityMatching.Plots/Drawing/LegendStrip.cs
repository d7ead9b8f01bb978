using ScottPlot;
using ScottPlot.Panels;

namespace PropensityMatching;

/// <summary>
/// The legend, below the plot where it hides no data. ScottPlot's own panel is sized by the previous rendering and is
/// no wider than the data area, so it clips a legend that wraps.
/// </summary>
internal sealed class LegendStrip : PanelBase
{
    private const float Width = 620;

    private readonly Legend _legend;

    public LegendStrip(Legend legend)
    {
        _legend = legend;
        Edge = Edge.Bottom;
        legend.IsVisible = false;
        legend.Orientation = Orientation.Horizontal;
        legend.TightHorizontalWrapping = true;
        legend.OutlineWidth = 0;
        legend.ShadowColor = Colors.Transparent;
        legend.SymbolWidth = 28;
        legend.InterItemPadding = new PixelPadding(0, 16, 4, 0);
    }

    // A caller who shows the legend inside the plot does not want it twice.
    private bool IsInUse => !_legend.IsVisible && _legend.GetItems().Length > 0;

    public override float Measure(Paint paint) =>
        IsInUse ? _legend.GetLayout(new PixelSize(Width, float.MaxValue), paint).LegendRect.Height + 4 : 0;

    public override void Render(RenderPack rp, float size, float offset)
    {
        if (IsInUse)
        {
            float left = rp.ScaledFigureRect.HorizontalCenter - (Width / 2);
            float top = rp.DataRect.Bottom + offset;
            var strip = new PixelRect(left, left + Width, top + size, top);
            _legend.Render(rp.Canvas, rp.Paint, strip, Alignment.MiddleCenter);
        }
    }
}
