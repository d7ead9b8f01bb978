using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace PropensityMatching;

/// <summary>A plot in the package's style, which knows the size that its content needs.</summary>
internal sealed class Figure : Plot
{
    public const int Width = 720;
    public const int UsualHeight = 480;

    private const int TitleHeight = 30;
    private const int NoteHeight = 15;

    private readonly TitlePanel _notes = new() { VerticalPadding = 2 };
    private readonly LegendStrip _legend;

    /// <summary>Starts a plot that will show these names from the data.</summary>
    public Figure(string title, IEnumerable<string> names)
    {
        Lettering = new Lettering(names);
        Legend = new LetteredLegend(this) { FontName = Lettering.Family, FontSize = Lettering.TextSize };
        Axes.AddPanel(_notes);
        _legend = new LegendStrip(Legend);
        Axes.AddPanel(_legend);
        foreach (LabelStyle label in Labels())
        {
            label.FontName = Lettering.Family;
            label.FontSize = Lettering.TextSize;
            label.Bold = false;
        }

        foreach (IAxis axis in new IAxis[] { Axes.Bottom, Axes.Left })
        {
            axis.TickGenerator = Ticks(Display.Plain);
        }

        // The last label of the horizontal axis may be centred on the frame's corner.
        Axes.Right.MinimumSize = 32;
        Axes.Top.MaximumSize = 8;
        Axes.Title.MinimumSize = 8;
        Title(title, size: 16);
        Grid.MajorLineColor = Ink.Faint;
        RenderManager.PreRenderLock += (_, _) => FollowRestyling();
    }

    public Lettering Lettering { get; }

    public int Height { get; set; } = UsualHeight;

    /// <summary>The lines below the title.</summary>
    public string[] Notes => _notes.Label.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static NumericAutomatic Ticks(Func<double, string> format) => new()
    {
        LabelFormatter = format,
        MinimumTickSpacing = 45,
        TickDensity = 0.7,
        MinorTickGenerator = new EvenlySpacedMinorTickGenerator(1),
    };

    /// <summary>Adds a line below the title: what a reader must know if the plot is seen alone.</summary>
    public void Note(string line) => _notes.Label.Text = $"{_notes.Label.Text}\n{line}".TrimStart();

    /// <summary>Hides the title and the notes, and gives up their room.</summary>
    public void HideTitle()
    {
        Title(false);
        Height -= TitleHeight + NoteHeight;
    }

    public void AddAboveLegend(IPanel panel)
    {
        Axes.Remove(_legend);
        Axes.AddPanel(panel);
        Axes.AddPanel(_legend);
    }

    public Scatter AddLine(Coordinates[] points, Color color, float width)
    {
        Scatter line = Add.ScatterLine(points, color);
        line.LineWidth = width;
        return line;
    }

    public Scatter AddMarkers(Coordinates[] points, Color color, MarkerShape shape)
    {
        Scatter markers = Add.ScatterPoints(points, color);
        markers.MarkerShape = shape;
        markers.MarkerSize = 9;
        markers.MarkerLineWidth = 1.5f;
        return markers;
    }

    public Polygon AddArea(Coordinates[] outline, Color color)
    {
        Polygon area = Add.Polygon(outline);
        area.FillColor = color;
        area.LineWidth = 0;
        return area;
    }

    /// <summary>A confidence interval. An arrowhead marks a side that has no limit.</summary>
    public void AddInterval(Coordinates lower, Coordinates upper, bool isOpenBelow, bool isOpenAbove)
    {
        if (isOpenBelow)
        {
            AddArrow(upper, lower);
        }

        if (isOpenAbove)
        {
            AddArrow(lower, upper);
        }

        if (!isOpenBelow && !isOpenAbove)
        {
            LinePlot line = Add.Line(lower, upper);
            line.Color = Ink.Blue;
            line.LineWidth = 2;
        }
    }

    private void AddArrow(Coordinates from, Coordinates to)
    {
        Arrow arrow = Add.Arrow(from, to);
        arrow.ArrowFillColor = Ink.Blue;
        arrow.ArrowLineWidth = 0;
        arrow.ArrowWidth = 2;
        arrow.ArrowheadWidth = 10;
        arrow.ArrowheadLength = 10;
        arrow.ArrowheadAxisLength = 10;
    }

    // Before each rendering: the notes take after the title, and text that the caller has added gets a typeface.
    private void FollowRestyling()
    {
        LabelStyle notes = _notes.Label;
        LabelStyle title = Axes.Title.Label;
        notes.Font = title.Font;
        notes.FontName = title.FontName;
        notes.ForeColor = title.ForeColor;
        _notes.IsVisible = Axes.Title.IsVisible;
        Array.ForEach(Labels(), Lettering.Apply);
    }

    private LabelStyle[] Labels() =>
    [
        Axes.Title.Label,
        _notes.Label,
        .. Axes.GetAxes().SelectMany(axis => new[] { axis.Label, axis.TickLabelStyle }),
        .. PlottableList.OfType<LabelStyleProperties>().Select(labelled => labelled.LabelStyle),
    ];

    // Plottables make their legend items anew for each rendering.
    private sealed class LetteredLegend(Figure figure) : Legend(figure)
    {
        public override LegendItem[] GetItems()
        {
            LegendItem[] items = base.GetItems();
            Array.ForEach(items, item => figure.Lettering.Apply(item.LabelStyle));
            return items;
        }
    }
}
