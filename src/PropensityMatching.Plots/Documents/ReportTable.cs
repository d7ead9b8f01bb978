using System.Xml.Linq;

namespace PropensityMatching;

/// <summary>The text of a table.</summary>
/// <param name="Header">The headings of the columns.</param>
/// <param name="Rows">The rows.</param>
/// <param name="Note">What stands below it, which may be empty.</param>
internal sealed record ReportTable(string[] Header, TableRow[] Rows, string Note)
{
    /// <summary>A line of headings above the others, each over so many columns; none in most tables.</summary>
    public (string Text, int Columns)[] Spans { get; init; } = [];

    /// <summary>Whether its cells are sentences, which wrap and start at the left.</summary>
    public bool HoldsProse { get; init; }

    /// <summary>
    /// One of the main package's tables, such as the baseline, from the well-formed HTML that it gives.
    /// </summary>
    public static ReportTable OfHtml(string html)
    {
        static string[] Texts(XElement line) => [.. line.Elements().Select(cell => cell.Value)];
        static bool IsIndented(XElement line) => line.Elements().First().Attribute("style") is not null;

        var root = XElement.Parse($"<root>{html}</root>", LoadOptions.PreserveWhitespace);
        XElement[] headings = [.. root.Descendants("thead").Elements()];
        IEnumerable<TableRow> rows = root.Descendants("tbody").Elements()
            .Select(line => IsIndented(line) ? TableRow.Indented(Texts(line)) : TableRow.Plain(Texts(line)));
        return new ReportTable(Texts(headings[^1]), [.. rows], root.Element("p")?.Value ?? "")
        {
            Spans = [.. headings[..^1].Elements().Select(span => (span.Value, (int)span.Attribute("colspan")!))],
        };
    }
}
