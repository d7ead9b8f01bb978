using System.Net;
using System.Text;

namespace PropensityMatching;

/// <summary>
/// A table as a paper prints it, with indented lines and notes. Every format keeps its cells as text.
/// </summary>
/// <param name="header">The headings of the columns.</param>
/// <param name="groups">For each column, the heading that it shares with its neighbours, if the table has such.</param>
internal sealed class PaperTable(string[] header, string[]? groups = null)
{
    private readonly List<(bool IsIndented, string[] Cells)> _lines = [];
    private readonly List<string> _notes = [];

    /// <summary>A line. Any cells that it lacks are blank.</summary>
    public void Add(bool isIndented, string[] cells) =>
        _lines.Add((isIndented, [.. cells, .. Enumerable.Repeat("", header.Length - cells.Length)]));

    public void Note(string sentence) => _notes.Add(sentence);

    public string ToText() => string.Join('\n', [Plain("  ").ToText(), .. _notes]);

    // Markdown drops leading spaces, but not em spaces.
    public string ToMarkdown() => string.Join(
        "\n\n", [Plain("\u2003").ToMarkdown(), .. _notes.Select(TextTable.EscapeMarkdown)]);

    public string ToHtml()
    {
        var html = new StringBuilder("<table><thead>");
        if (groups is not null)
        {
            IEnumerable<string> spans = groups
                .GroupBy(group => group)
                .Select(span => $"<th colspan=\"{Phrases.Count(span.Count())}\">{Escape(span.Key)}</th>");
            html.Append("<tr class=\"groups\">").AppendJoin("", spans).Append("</tr>");
        }

        html.Append("<tr>").AppendJoin("", header.Select(text => $"<th>{Escape(text)}</th>"));
        html.Append("</tr></thead><tbody>\n");
        foreach ((bool isIndented, string[] cells) in _lines)
        {
            html.Append(isIndented ? "<tr><th scope=\"row\" style=\"padding-left:1.2em\">" : "<tr><th scope=\"row\">");
            html.Append(Escape(cells[0])).Append("</th>");
            html.AppendJoin("", cells.Skip(1).Select(cell => $"<td>{Escape(cell)}</td>")).Append("</tr>\n");
        }

        html.Append("</tbody></table>");
        return _notes.Count == 0
            ? html.ToString()
            : $"{html}<p class=\"note\">{Escape(string.Join(' ', _notes))}</p>";
    }

    /// <summary>Writes the lines without the notes.</summary>
    public void WriteCsv(string path)
    {
        string[] names = Headings(namesEveryGroup: true);
        string[][] lines = [.. Lines("  ")];

        // Each cell is its own level, so that a blank is written blank and not as missing.
        int[] codes = [.. Enumerable.Range(0, lines.Length)];
        Column[] columns = [.. names.Select((name, column) =>
            new CategoricalColumn(name, codes, Array.ConvertAll(lines, cells => cells[column])))];
        StudyData.Of(columns).WriteCsv(path);
    }

    // The last two code points of the basic plane are no characters, and would stop a reader of XML.
    private static string Escape(string text) => WebUtility.HtmlEncode(
        string.Concat(text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter)));

    private string[] Headings(bool namesEveryGroup) => [.. header.Select((heading, column) =>
    {
        string group = groups?[column] ?? "";
        bool namesGroup = group.Length > 0 && (namesEveryGroup || column == 0 || groups![column - 1] != group);
        return (namesGroup ? $"{group}: {heading}" : heading).ReplaceLineEndings(" ");
    })];

    private IEnumerable<string[]> Lines(string indent) =>
        _lines.Select(string[] (line) => [(line.IsIndented ? indent : "") + line.Cells[0], .. line.Cells[1..]]);

    private TextTable Plain(string indent)
    {
        var table = new TextTable(Headings(namesEveryGroup: false));
        foreach (string[] cells in Lines(indent))
        {
            table.Add(cells);
        }

        return table;
    }
}
