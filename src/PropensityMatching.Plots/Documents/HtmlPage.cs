using System.Net;
using System.Text;
using System.Xml.Linq;

namespace PropensityMatching;

/// <summary>A report as one page, which has no script and asks for no other file.</summary>
internal sealed class HtmlPage(string title) : ReportDocument
{
    private static readonly string Style = ReadStyle();

    private readonly StringBuilder _body = new();

    public override void Heading(string text) => Add(Element("h2", text));

    public override void Subheading(string text) => Add(Element("h3", text));

    public override void Paragraph(string text) => Add(Element("p", text));

    public override void Note(string text) => Add(NoteOf(text));

    public override void List(ListKind kind, IEnumerable<(string Lead, string Text)> items)
    {
        string list = string.Concat(items.Select(item =>
            $"<li>{(item.Lead.Length > 0 ? $"{Element("strong", item.Lead)} " : "")}{Escape(item.Text)}</li>"));
        Add(kind == ListKind.References ? $"<ol>{list}</ol>" : $"<ul class=\"{ClassOf(kind)}\">{list}</ul>");
    }

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        {Element("title", title)}
        <style>
        {Style}</style>
        </head>
        <body>
        {Element("h1", title)}
        {_body}</body>
        </html>

        """;

    protected override void AddTable(Caption caption, ReportTable table)
    {
        var html = new StringBuilder(table.HoldsProse ? "<table class=\"prose\"><thead>" : "<table><thead>");
        if (table.Spans.Length > 0)
        {
            IEnumerable<string> spans =
                table.Spans.Select(span => $"<th colspan=\"{Display.Count(span.Columns)}\">{Escape(span.Text)}</th>");
            html.Append("<tr class=\"groups\">").AppendJoin("", spans).Append("</tr>");
        }

        html.Append("<tr>").Append(Elements("th", table.Header)).Append("</tr></thead><tbody>\n");
        foreach (TableRow row in table.Rows)
        {
            html.Append(row.Kind == RowKind.Plain ? "<tr>" : $"<tr class=\"{ClassOf(row.Kind)}\">");
            html.Append("<th scope=\"row\">").Append(Escape(row.Cells[0])).Append("</th>");
            html.Append(Elements("td", Enumerable.Range(1, table.Header.Length - 1).Select(row.CellAt)));
            html.Append("</tr>\n");
        }

        html.Append("</tbody></table>");
        Add($"<figure>{CaptionOf(caption)}<div class=\"table\">{html}</div>{NoteOf(table.Note)}</figure>");
    }

    protected override void AddPlot(Caption caption, Figure figure, string description)
    {
        XElement svg = SvgMarkup.Of(figure, Figure.Width, figure.Height, $"figure{Display.Count(caption.Number)}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Display.OnOneLine(description));
        Add($"<figure>{svg.ToString(SaveOptions.DisableFormatting)}{CaptionOf(caption)}</figure>");
    }

    protected override void AddFlow(Caption caption, FlowBox[] boxes)
    {
        IEnumerable<string> markup = boxes.Select(box =>
            $"<div class=\"{(box.IsRemoval ? "removed" : "kept")}\">"
            + $"<p>{Element("strong", box.Text)} {Element("span", box.Counts)}</p></div>");
        Add($"<figure><div class=\"flow\">{string.Concat(markup)}</div>{CaptionOf(caption)}</figure>");
    }

    private static string ReadStyle()
    {
        using var reader = new StreamReader(OpenResource("report.css"));
        return reader.ReadToEnd();
    }

    private static string ClassOf(Enum kind) => kind.ToString().ToLowerInvariant();

    private static string Escape(string text) => WebUtility.HtmlEncode(Display.OnOneLine(text));

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>";

    private static string Elements(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => Element(tag, text)));

    private static string NoteOf(string text) => text.Length == 0 ? "" : $"<p class=\"note\">{Escape(text)}</p>";

    private static string CaptionOf(Caption caption) =>
        $"<figcaption>{Element("strong", $"{caption.Kind} {Display.Count(caption.Number)}.")} "
            + $"{Escape(caption.Text)}</figcaption>";

    private void Add(string markup) => _body.Append(markup).Append('\n');
}
