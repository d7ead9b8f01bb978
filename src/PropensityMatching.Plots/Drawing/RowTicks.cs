using ScottPlot;

namespace PropensityMatching;

/// <summary>A label for each row, from the top down. In a plot too short for them, they shrink.</summary>
internal sealed class RowTicks(string[] labels) : ITickGenerator
{
    private const float LineSpacing = 1.2f;
    private const int RoomAroundRows = 150;

    private readonly int _lines = labels.Any(label => label.Contains('\n')) ? 2 : 1;
    private float _wantedSize;
    private float _fittedSize;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = labels.Length;

    public static double PositionOf(int row) => -row;

    /// <summary>Names the rows of a figure, and makes it tall enough for them.</summary>
    public static void Install(Figure figure, IEnumerable<string> names, float width)
    {
        string[] wrapped = [.. names.Select(name => figure.Lettering.Wrap(name, width))];
        ILookup<string, string> alike = wrapped.ToLookup(label => label);
        var ticks = new RowTicks([.. wrapped.Select((label, row) =>
            label.Length > 0 && alike[label].Count() > 1 ? $"{label} [{Display.Count(row + 1)}]" : label)]);
        figure.Axes.Left.TickGenerator = ticks;
        figure.Axes.SetLimitsY(PositionOf(wrapped.Length - 1) - 0.7, PositionOf(0) + 0.7);
        figure.Height = RoomAroundRows + ((wrapped.Length + 1) * (ticks._lines == 1 ? 22 : 36));
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        // A size other than the one last fitted is the caller's choice.
        _wantedSize = labelStyle.FontSize == _fittedSize ? _wantedSize : labelStyle.FontSize;
        float room = (float)(size.Length / range.Length) / (_lines * LineSpacing);
        _fittedSize = Math.Min(_wantedSize, Math.Max(1, room));
        labelStyle.FontSize = _fittedSize;
        Ticks = [.. labels
            .Select((label, row) => Tick.Major(PositionOf(row), label))
            .Where(tick => range.Contains(tick.Position))];
    }
}
