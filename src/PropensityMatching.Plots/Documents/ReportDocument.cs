namespace PropensityMatching;

/// <summary>
/// What a section of a report writes to, whatever the file's format. Every method takes plain text, so no caller can
/// let markup in. Tables and figures are numbered here.
/// </summary>
internal abstract class ReportDocument
{
    private readonly List<(string Sentence, string[] References)> _methods = [];
    private int _figures;
    private int _tables;

    /// <summary>What the sections so far have said of their own methods.</summary>
    public IReadOnlyList<(string Sentence, string[] References)> Methods => _methods;

    public abstract void Heading(string text);

    public abstract void Subheading(string text);

    public abstract void Paragraph(string text);

    /// <summary>A paragraph in small print.</summary>
    public abstract void Note(string text);

    /// <summary>A list. An item's lead is in bold, and may be empty.</summary>
    public abstract void List(ListKind kind, IEnumerable<(string Lead, string Text)> items);

    /// <summary>A numbered table, in which the first cell of each row names it.</summary>
    public void Table(string caption, string[] header, IEnumerable<TableRow> rows, string note = "") =>
        Table(caption, new ReportTable(header, [.. rows], note));

    /// <inheritdoc cref="Table(string, string[], IEnumerable{TableRow}, string)"/>
    public void Table(string caption, ReportTable table) => AddTable(new Caption("Table", ++_tables, caption), table);

    /// <summary>Draws a numbered figure, with its title and notes moved to the caption, and disposes of it.</summary>
    public void Plot(Figure figure, string caption)
    {
        using (figure)
        {
            string notes = string.Concat(figure.Notes.Select(note => $" {note}."));
            figure.HideTitle();
            AddPlot(new Caption("Figure", ++_figures, caption + notes), figure, description: caption);
        }
    }

    /// <summary>A flow diagram: boxes of the rows that remain, and between them boxes of those removed.</summary>
    public void Flow(IEnumerable<FlowBox> boxes, string caption) =>
        AddFlow(new Caption("Figure", ++_figures, caption), [.. boxes]);

    /// <summary>
    /// Adds a sentence, without its full stop, to the methods. It stands there once, with its sources.
    /// </summary>
    public void AddToMethods(string sentence, params string[] references)
    {
        if (!_methods.Exists(known => known.Sentence == sentence))
        {
            _methods.Add((sentence, references));
        }
    }

    protected static Stream OpenResource(string name) =>
        typeof(ReportDocument).Assembly.GetManifestResourceStream(name)!;

    protected abstract void AddTable(Caption caption, ReportTable table);

    /// <param name="caption">What stands below the plot.</param>
    /// <param name="figure">The plot.</param>
    /// <param name="description">What a screen reader says in its place.</param>
    protected abstract void AddPlot(Caption caption, Figure figure, string description);

    protected abstract void AddFlow(Caption caption, FlowBox[] boxes);

    /// <summary>"Table 2. Its text."</summary>
    protected sealed record Caption(string Kind, int Number, string Text);
}
