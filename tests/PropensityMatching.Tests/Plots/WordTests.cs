using System.Xml.Linq;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using DocumentFormat.OpenXml.Wordprocessing;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>The report as a Word file, whose every name is one that could be taken for markup or for a field.</summary>
public class WordTests
{
    private const string Awkward = "</w:t><w:b/>&amp; { INCLUDETEXT \"x\" }\u0001\u0013\uFFFF\uD800";

    private static readonly StudyReport Report = StudyReport.Of($"Title {Awkward}").WithOutcome(
        $"Outcome {Awkward}",
        Training.WithAdjustment(Adjustment.GreedyPairs().WithCaliper(0.2)).MeanDifference("re78").Fit(Lalonde
            .Where($"Filter {Awkward}", row => row.Number("age") > 17)
            .WithLabel("age", $"Label {Awkward}")
            .WithLevelLabels("treat", ("1", $"Arm {Awkward}"))));

    private static readonly byte[] Content = Write(Report);

    [Fact]
    public void The_file_is_valid_and_has_every_style_that_it_names()
    {
        using WordprocessingDocument file = Open();
        MainDocumentPart main = file.MainDocumentPart!;

        new OpenXmlValidator(FileFormatVersions.Office2016).Validate(file)
            .Select(error => $"{error.Path?.XPath}: {error.Description}").Should().BeEmpty();
        main.Document!.Descendants<ParagraphStyleId>().Select(style => style.Val!.Value).Distinct().Should()
            .BeSubsetOf(main.StyleDefinitionsPart!.Styles!.Elements<Style>().Select(style => style.StyleId!.Value));
    }

    [Fact]
    public void It_has_the_text_the_tables_and_the_figures_of_the_page()
    {
        using WordprocessingDocument file = Open();
        Body body = file.MainDocumentPart!.Document!.Body!;
        XElement page = new Page(Report.ToHtml()).Root.Element("body")!;
        XElement[] plots = [.. page.Descendants().Where(element => element.Name.LocalName == "svg")];
        plots.Remove();
        static string Letters(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

        Letters(body.InnerText).Should().Be(Letters(page.Value));
        file.MainDocumentPart.ImageParts.Should().HaveCount(plots.Length);
        body.Elements<DocumentFormat.OpenXml.Wordprocessing.Table>().Skip(1)
            .SelectMany(table => table.Descendants<TableCell>()).Select(cell => cell.InnerText)
            .Should().Equal(page.Descendants("tr").Elements().Select(cell => cell.Value));
    }

    [Fact]
    public void Names_stay_text()
    {
        using WordprocessingDocument file = Open();
        Body body = file.MainDocumentPart!.Document!.Body!;

        body.InnerText.Should().ContainAll(
            "Title Outcome Filter Label Arm".Split(' ').Select(name => $"{name} </w:t><w:b/>&amp; {{ INCLUDETEXT"));
        body.Descendants<SimpleField>().Select(field => field.Instruction!.Value).Distinct()
            .Should().BeEquivalentTo(@" SEQ Table \* ARABIC ", @" SEQ Figure \* ARABIC ");
        file.MainDocumentPart.ExternalRelationships.Should().BeEmpty();
    }

    private static WordprocessingDocument Open() => WordprocessingDocument.Open(new MemoryStream(Content), false);

    private static byte[] Write(StudyReport report)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.DOCX");
        report.Write(path);
        byte[] content = File.ReadAllBytes(path);
        File.Delete(path);
        return content;
    }
}
