using System.Text;

namespace PropensityMatching;

/// <summary>A table of text whose first column is aligned left and the others right.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> _rows = [header];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, cell => cell.ReplaceLineEndings(" ")));

    public static string EscapeMarkdown(string text)
    {
        var escaped = new StringBuilder();
        foreach (char character in text.ReplaceLineEndings(" "))
        {
            escaped.Append(@"\`*_[]<>|&~".Contains(character, StringComparison.Ordinal) ? "\\" : "").Append(character);
        }

        return escaped.ToString();
    }

    public string ToText()
    {
        int[] widths = [.. header.Select((_, column) => _rows.Max(row => row[column].Length))];
        string Pad(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        return string.Join('\n', _rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }

    public string ToMarkdown()
    {
        IEnumerable<string> lines = _rows.Select(row => $"| {string.Join(" | ", row.Select(EscapeMarkdown))} |");
        string rule = "|---|" + string.Concat(Enumerable.Repeat("---:|", header.Length - 1));
        return string.Join('\n', [lines.First(), rule, .. lines.Skip(1)]);
    }
}
