using System.Net;
using System.Text;
using System.Xml.Linq;

namespace PropensityMatching;

/// <summary>Builds a page. Every method takes plain text and escapes it, so no caller can let markup in.</summary>
internal sealed class HtmlPage(string title)
{
    private static readonly string Style = ReadStyle();

    private readonly StringBuilder _body = new();
    private int _figures;
    private int _tables;

    public void Heading(string text) => Add(Element("h2", text));

    public void Subheading(string text) => Add(Element("h3", text));

    public void Paragraph(string text) => Add(Element("p", text));

    public void Note(string text) => Add(NoteOf(text));

    /// <param name="kind">The class of the list in the style sheet.</param>
    /// <param name="items">Its items.</param>
    public void List(string kind, IEnumerable<string> items) =>
        Add($"<ul class=\"{kind}\">{Elements("li", items)}</ul>");

    public void NumberedList(IEnumerable<string> items) => Add($"<ol>{Elements("li", items)}</ol>");

    /// <summary>A numbered table, in which the first cell of each row names it.</summary>
    public void Table(string caption, string[] header, IEnumerable<TableRow> rows, string note = "")
    {
        var table = new StringBuilder($"<table><thead><tr>{Elements("th", header)}</tr></thead><tbody>\n");
        foreach (TableRow row in rows)
        {
            IEnumerable<string> cells = row.Cells.Concat(Enumerable.Repeat("", header.Length - row.Cells.Length));
            table.Append(row.Kind is null ? "<tr>" : $"<tr class=\"{row.Kind}\">");
            table.Append("<th scope=\"row\">").Append(Escape(row.Cells[0])).Append("</th>");
            table.Append(Elements("td", cells.Skip(1))).Append("</tr>\n");
        }

        AddTable(caption, $"{table}</tbody></table>{NoteOf(note)}");
    }

    /// <summary>A baseline table, which escapes its own text.</summary>
    public void Table(string caption, BaselineTable baseline) => AddTable(caption, baseline.ToHtml());

    /// <summary>Draws a numbered figure, with its title and notes moved to the caption, and disposes of it.</summary>
    public void Plot(Figure figure, string caption)
    {
        using (figure)
        {
            string notes = string.Concat(figure.Notes.Select(note => $" {note}."));
            figure.HideTitle();
            XElement svg = SvgMarkup.Of(figure, Figure.Width, figure.Height, $"figure{Display.Count(_figures + 1)}");
            svg.SetAttributeValue("role", "img");
            svg.SetAttributeValue("aria-label", Display.OnOneLine(caption));
            AddFigure(svg.ToString(SaveOptions.DisableFormatting), caption + notes);
        }
    }

    /// <summary>
    /// A flow diagram: boxes of the rows that remain, and between them boxes of those that were removed.
    /// </summary>
    public void Flow(IEnumerable<(bool IsRemoval, string Text, string Counts)> steps, string caption)
    {
        IEnumerable<string> boxes = steps.Select(step =>
            $"<div class=\"{(step.IsRemoval ? "removed" : "kept")}\">"
            + $"<p>{Element("strong", step.Text)} {Element("span", step.Counts)}</p></div>");
        AddFigure($"<div class=\"flow\">{string.Concat(boxes)}</div>", caption);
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

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Display.OnOneLine(text));

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>";

    private static string Elements(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => Element(tag, text)));

    private static string NoteOf(string text) => text.Length == 0 ? "" : $"<p class=\"note\">{Escape(text)}</p>";

    private static string Caption(string kind, int number, string text) =>
        $"<figcaption>{Element("strong", $"{kind} {Display.Count(number)}.")} {Escape(text)}</figcaption>";

    private void AddTable(string caption, string markup) =>
        Add($"<figure>{Caption("Table", ++_tables, caption)}<div class=\"table\">{markup}</div></figure>");

    private void AddFigure(string markup, string caption) =>
        Add($"<figure>{markup}{Caption("Figure", ++_figures, caption)}</figure>");

    private void Add(string markup) => _body.Append(markup).Append('\n');
}
