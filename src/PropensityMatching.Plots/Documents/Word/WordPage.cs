using DocumentFormat.OpenXml.Wordprocessing;

namespace PropensityMatching;

/// <summary>The page of a Word file: A4, with margins of 2 cm. Lengths are in twentieths of a point.</summary>
internal static class WordPage
{
    public const int TextWidth = Width - (2 * Margin);

    public const int TextHeight = Height - (2 * Margin);

    private const int Width = 11_906;
    private const int Height = 16_838;
    private const int Margin = 1_134;

    public static SectionProperties Layout(string footerId) => new(
        new FooterReference { Type = HeaderFooterValues.Default, Id = footerId },
        new PageSize { Width = Width, Height = Height },
        new PageMargin
        {
            Top = Margin,
            Right = Margin,
            Bottom = Margin,
            Left = Margin,
            Header = Margin / 2,
            Footer = Margin / 2,
            Gutter = 0,
        });

    /// <summary>A table without rows, whose columns keep these widths.</summary>
    public static Table Grid(string style, int[] widths) => new(
        new TableProperties
        {
            TableStyle = new TableStyle { Val = style },
            TableWidth = new TableWidth { Type = TableWidthUnitValues.Dxa, Width = Display.Plain(widths.Sum()) },
            TableLayout = new TableLayout { Type = TableLayoutValues.Fixed },
        },
        new TableGrid(widths.Select(width => new GridColumn { Width = Display.Plain(width) })));

    /// <summary>A cell over some of a grid's columns, which have these widths.</summary>
    public static TableCell Cell(int[] widths, params Paragraph[] paragraphs) => new(paragraphs)
    {
        TableCellProperties = new TableCellProperties
        {
            TableCellWidth = new() { Type = TableWidthUnitValues.Dxa, Width = Display.Plain(widths.Sum()) },
            GridSpan = widths.Length > 1 ? new GridSpan { Val = widths.Length } : null,
        },
    };

    /// <summary>A thin line, for one side of a cell.</summary>
    public static TBorder Rule<TBorder>()
        where TBorder : BorderType, new() => new() { Val = BorderValues.Single, Size = 4, Color = "000000" };
}
