using DocumentFormat.OpenXml.Wordprocessing;
using Line = DocumentFormat.OpenXml.Wordprocessing.TableRow;

namespace PropensityMatching;

/// <summary>A table with a journal's three rules, whose headings repeat on each page.</summary>
internal sealed class WordTable
{
    // In twentieths of a point: a digit of the style's 8-point type, and a cell's two margins.
    private const int LetterWidth = 86;
    private const int Padding = 130;
    private const int NarrowestNames = 1_900;

    // A longer table may break across pages.
    private const int MostRowsKeptTogether = 30;

    private readonly ReportTable _table;
    private readonly int[] _widths;

    public WordTable(ReportTable table)
    {
        _table = table;
        _widths = Widths();
    }

    private string StyleOfCells => _table.HoldsProse ? "TableName" : "TableFigure";

    public Table Build()
    {
        Table table = WordPage.Grid("Results", _widths);
        if (_table.Spans.Length > 0)
        {
            table.AppendChild(Headings(_table.Spans));
        }

        table.AppendChild(Headings([.. _table.Header.Select(text => (text, 1))]));
        table.Append(_table.Rows.Select(Row));
        return table;
    }

    private static int WidthOf(IEnumerable<string> texts) => Padding + (LetterWidth * texts.Max(text => text.Length));

    /// <summary>Figures stay on one line if they can. The names of the rows get what room is left.</summary>
    private int[] Widths()
    {
        IEnumerable<string> Cells(int column) => _table.Rows.Select(row => row.CellAt(column));

        int[] figures = [.. Enumerable.Range(1, _table.Header.Length - 1)
            .Select(column =>
                WidthOf(Cells(column).Concat(_table.Header[column].Split(' ').Select(word => $"{word} "))))];
        int wanted = Math.Max(NarrowestNames / 2, WidthOf(Cells(0).Append(_table.Header[0])) + Padding);
        int names = Math.Min(wanted, Math.Max(NarrowestNames, WordPage.TextWidth - figures.Sum()));
        double stretch = (double)(WordPage.TextWidth - names) / Math.Max(1, figures.Sum());
        return [names, .. figures.Select(width => (int)(stretch * width))];
    }

    private Line Headings((string Text, int Columns)[] headings)
    {
        var line = new Line(new TableRowProperties(new CantSplit(), new TableHeader()));
        int column = 0;
        foreach ((string text, int columns) in headings)
        {
            string style = column == 0 ? "TableName" : columns > 1 ? "TableSpan" : StyleOfCells;
            TableCell cell = WordPage.Cell(
                _widths[column..(column + columns)], Text(style, WordText.Bold(text), staysWithNext: true));
            TableCellProperties properties = cell.TableCellProperties!;
            properties.TableCellVerticalAlignment = new() { Val = TableVerticalAlignmentValues.Bottom };
            if (text.Length > 0)
            {
                properties.TableCellBorders = new() { BottomBorder = WordPage.Rule<BottomBorder>() };
            }

            line.AppendChild(cell);
            column += columns;
        }

        return line;
    }

    private Line Row(TableRow row)
    {
        bool staysWithNext = row.Kind == RowKind.Group || _table.Rows.Length <= MostRowsKeptTogether;
        Paragraph name = Text(
            row.Kind == RowKind.Indented ? "TableLevel" : "TableName",
            row.Kind == RowKind.Group ? WordText.Bold(row.Cells[0]) : WordText.Run(row.Cells[0]),
            staysWithNext);
        Paragraph Content(int column) =>
            column == 0 ? name : Text(StyleOfCells, WordText.Run(row.CellAt(column)), staysWithNext);

        var line = new Line(new TableRowProperties(new CantSplit()));
        line.Append(_widths.Select((width, column) => WordPage.Cell([width], Content(column))));
        return line;
    }

    private static Paragraph Text(string style, Run run, bool staysWithNext)
    {
        Paragraph paragraph = WordText.Paragraph(style, run);
        paragraph.ParagraphProperties!.KeepNext = staysWithNext ? new KeepNext() : null;
        return paragraph;
    }
}
