using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace PropensityMatching;

/// <summary>Paragraphs and runs. All text enters a Word file through <see cref="Run"/>, and never as a field.</summary>
internal static class WordText
{
    public static Run Run(string text) => new(new Text(Display.OnOneLine(text))
    {
        Space = SpaceProcessingModeValues.Preserve,
    });

    public static Run Bold(string text)
    {
        Run run = Run(text);
        run.RunProperties = new RunProperties(new RunStyle { Val = "Strong" });
        return run;
    }

    /// <summary>A number that Word keeps up to date, with its present value.</summary>
    public static SimpleField Field(string instruction, Run value) =>
        new([value]) { Instruction = $" {instruction} " };

    /// <param name="style">One of those in styles.xml.</param>
    /// <param name="text">Its text.</param>
    public static Paragraph Paragraph(string style, string text) => Paragraph(style, Run(text));

    /// <param name="style">One of those in styles.xml.</param>
    /// <param name="content">Its runs and fields.</param>
    public static Paragraph Paragraph(string style, params OpenXmlElement[] content) => new(content)
    {
        ParagraphProperties = new ParagraphProperties { ParagraphStyleId = new ParagraphStyleId { Val = style } },
    };
}
