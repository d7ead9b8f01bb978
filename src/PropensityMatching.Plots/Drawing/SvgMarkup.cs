using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ScottPlot;

namespace PropensityMatching;

/// <summary>A plot as SVG that scales, is the same on every run, and can share a page with others.</summary>
internal static partial class SvgMarkup
{
    public static XElement Of(Plot plot, int width, int height, string idPrefix)
    {
        XElement svg = XElement.Parse(plot.GetSvgXml(width, height));
        svg.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {width} {height}"));
        RenumberClips(svg, idPrefix);
        foreach (XAttribute path in svg.Descendants().Attributes("d"))
        {
            path.Value = BeyondHundredths().Replace(path.Value, "");
        }

        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text"))
        {
            // Each letter has its own position, which suits Verdana too and no ligature.
            text.Value = text.Value.Trim('\n', '\t');
            text.SetAttributeValue("font-family", $"{text.Attribute("font-family")?.Value}, Verdana, sans-serif");
            text.SetAttributeValue("style", "font-variant-ligatures:none");
        }

        return svg;
    }

    // Skia numbers its clipping paths from a counter that the whole process shares.
    private static void RenumberClips(XElement svg, string prefix)
    {
        Dictionary<string, string> references = [];
        foreach (XAttribute id in svg.Descendants().Attributes("id"))
        {
            string renamed = string.Create(CultureInfo.InvariantCulture, $"{prefix}-{references.Count}");
            references[$"url(#{id.Value})"] = $"url(#{renamed})";
            id.Value = renamed;
        }

        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = references.GetValueOrDefault(attribute.Value, attribute.Value);
        }
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex BeyondHundredths();
}
