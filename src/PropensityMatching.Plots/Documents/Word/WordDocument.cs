using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;

namespace PropensityMatching;

/// <summary>A report as a Word file on A4, with styles, real tables, and captions that Word can number anew.</summary>
internal sealed class WordDocument : ReportDocument
{
    private readonly string _title;
    private readonly Body _body = new();
    private readonly List<WordPicture> _pictures = [];

    public WordDocument(string title)
    {
        _title = title;
        Add(WordText.Paragraph("Title", title));
    }

    public override void Heading(string text) => Add(WordText.Paragraph("Heading1", text));

    public override void Subheading(string text) => Add(WordText.Paragraph("Heading2", text));

    public override void Paragraph(string text) => Add(WordText.Paragraph("Normal", text));

    public override void Note(string text) => Add(WordText.Paragraph("Note", text));

    public override void List(ListKind kind, IEnumerable<(string Lead, string Text)> items)
    {
        foreach ((string lead, string text) in items)
        {
            Run[] runs = lead.Length > 0 ? [WordText.Bold($"{lead} "), WordText.Run(text)] : [WordText.Run(text)];
            Add(WordText.Paragraph(kind.ToString(), runs));
        }
    }

    /// <summary>Ends the document, and gives the content of its file.</summary>
    public byte[] Finish()
    {
        const string FooterId = "footer";
        using var file = new MemoryStream();
        using (var package = WordprocessingDocument.Create(file, WordprocessingDocumentType.Document))
        {
            MainDocumentPart main = package.AddMainDocumentPart();
            Fill(main.AddNewPart<StyleDefinitionsPart>("styles"), "styles.xml");
            Fill(main.AddNewPart<NumberingDefinitionsPart>("numbering"), "numbering.xml");
            Fill(main.AddNewPart<DocumentSettingsPart>("settings"), "settings.xml");
            main.AddNewPart<FooterPart>(FooterId).Footer =
                new Footer(WordText.Paragraph("Footer", WordText.Field("PAGE", WordText.Run("1"))));
            _pictures.ForEach(picture => picture.AddTo(main));
            Add(WordPage.Layout(FooterId));
            main.Document = new Document(_body);
            package.PackageProperties.Title = Display.OnOneLine(_title);
        }

        return file.ToArray();
    }

    protected override void AddTable(Caption caption, ReportTable table)
    {
        Add(CaptionOf("TableCaption", caption));
        Add(new WordTable(table).Build());
        Add(WordText.Paragraph("Note", table.Note));
    }

    protected override void AddPlot(Caption caption, Figure figure, string description)
    {
        var picture = new WordPicture(figure, caption.Number);
        _pictures.Add(picture);
        Add(WordText.Paragraph("Figure", new Run(picture.Inline(description))));
        Add(CaptionOf("Caption", caption));
    }

    protected override void AddFlow(Caption caption, FlowBox[] boxes)
    {
        Add(WordFlow.Of(boxes));
        Add(CaptionOf("Caption", caption));
    }

    private static Paragraph CaptionOf(string style, Caption caption) => WordText.Paragraph(
        style,
        WordText.Bold($"{caption.Kind} "),
        WordText.Field($@"SEQ {caption.Kind} \* ARABIC", WordText.Bold(Display.Count(caption.Number))),
        WordText.Bold(". "),
        WordText.Run(caption.Text));

    private static void Fill(OpenXmlPart part, string resource)
    {
        using Stream content = OpenResource(resource);
        part.FeedData(content);
    }

    private void Add(OpenXmlElement element) => _body.AppendChild(element);
}
