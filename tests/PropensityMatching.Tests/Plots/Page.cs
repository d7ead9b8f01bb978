using System.Xml.Linq;

namespace PropensityMatching.Tests;

/// <summary>Reads a report back. It is well-formed XML as well as HTML.</summary>
internal sealed class Page(string html)
{
    public XElement Root { get; } = XElement.Parse(html, LoadOptions.PreserveWhitespace);

    public string Text => Root.Element("body")!.Value;

    public string[] Captions => [.. Root.Descendants("figcaption").Select(caption => caption.Value)];

    public string[] References => [.. Root.Descendants("ol").Elements().Select(item => item.Value)];

    public string[] Warnings => [.. OfClass("warnings").Elements().Select(item => item.Value)];

    public string[] Flow => [.. OfClass("flow").Elements().Select(box => box.Value.Replace('\u00A0', ' '))];

    /// <summary>The paragraphs below the heading of the methods.</summary>
    public string Methods => string.Join(
        ' ', Root.Descendants("h2").Single(heading => heading.Value == "Methods").ElementsAfterSelf("p")
            .Select(p => p.Value));

    /// <summary>The rows of the tables with this first heading, with bars between their cells.</summary>
    public string[] Rows(string corner) =>
    [
        .. from table in Root.Descendants("table")
           where table.Element("thead")!.Elements().Last().Elements().First().Value == corner
           from row in table.Element("tbody")!.Elements()
           select string.Join('|', row.Elements().Select(cell => cell.Value)).TrimEnd('|'),
    ];

    private IEnumerable<XElement> OfClass(string name) =>
        Root.Descendants().Where(element => (string?)element.Attribute("class") == name);
}
