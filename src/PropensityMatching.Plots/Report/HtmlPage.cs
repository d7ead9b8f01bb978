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

    public void Heading(string text) => Add(Element("h2", text));

    public void Paragraph(string text) => Add(Element("p", text));

    public void Note(string text) => Add($"<p class=\"note\">{Escape(text)}</p>");

    public void Warnings(IEnumerable<string> items) => Add($"<ul class=\"warnings\">{Elements("li", items)}</ul>");

    public void NumberedList(IEnumerable<string> items) => Add($"<ol>{Elements("li", items)}</ol>");

    public void Facts(IEnumerable<(string Name, string Text)> facts) =>
        Add($"<dl>{string.Concat(facts.Select(fact => Element("dt", fact.Name) + Element("dd", fact.Text)))}</dl>");

    /// <summary>A table in which the first cell of each row names it.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        Add($"<div class=\"table\"><table><thead><tr>{Elements("th", header)}</tr></thead><tbody>");
        foreach (string[] row in rows)
        {
            Add($"<tr><th scope=\"row\">{Escape(row[0])}</th>{Elements("td", row.Skip(1))}</tr>");
        }

        Add("</tbody></table></div>");
    }

    /// <summary>Draws a figure into the page, and disposes of it.</summary>
    public void Plot(Figure figure, string description)
    {
        using (figure)
        {
            XElement svg = SvgMarkup.Of(figure, Figure.Width, figure.Height, $"figure{Display.Count(++_figures)}");
            svg.SetAttributeValue("role", "img");
            svg.SetAttributeValue("aria-label", description);
            Add($"<figure>{svg.ToString(SaveOptions.DisableFormatting)}</figure>");
        }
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

    private static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)));

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>";

    private static string Elements(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => Element(tag, text)));

    private void Add(string markup) => _body.Append(markup).Append('\n');
}
