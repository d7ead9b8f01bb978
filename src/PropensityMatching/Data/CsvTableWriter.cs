using System.Buffers;
using System.Text;

namespace PropensityMatching;

/// <summary>Writes columns as CSV in which text stays text.</summary>
internal static class CsvTableWriter
{
    private const string FormulaStarts = "=+-@＝＋－＠";

    // Other programs split at semicolons and tabs too.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n");

    public static void Write(Stream stream, Column[] columns, int rowCount)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write(string.Join(',', columns.Select(column => Escape(column.Name))));
        writer.Write('\n');
        for (int row = 0; row < rowCount; row++)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                writer.Write(Cell(columns[i], row));
                writer.Write(i + 1 < columns.Length ? ',' : '\n');
            }
        }
    }

    private static string Cell(Column column, int row) => column.Text(row) switch
    {
        null => "NA",
        string number when column is NumericColumn { HasSpelling: false } => number,
        string text => Escape(text),
    };

    private static string Escape(string text)
    {
        bool isFormula = text.AsSpan().TrimStart() is [char first, ..] && FormulaStarts.Contains(first)
            && !NumberText.TryParsePlain(text, '.', out _);
        string inert = isFormula ? "'" + text : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
