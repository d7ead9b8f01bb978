namespace PropensityMatching;

/// <summary>
/// The first rows of a file, split at one candidate delimiter. Unlike the parser proper it tolerates anything, since
/// most candidates are wrong and titles follow no rules.
/// </summary>
internal sealed class CsvSample
{
    private const int MostRows = 1000;

    public CsvSample(string text, bool isWholeFile, char delimiter)
    {
        Delimiter = delimiter;
        List<string> cells = [];
        int line = 0;
        for (int start = 0, rowStart = 0; start <= text.Length && Rows.Count < MostRows;)
        {
            int end = FieldEnd(text, start, delimiter);
            cells.Add(Clean(text.AsSpan(start, end - start)).ToString());
            start = end + 1;
            if (end < text.Length ? text[end] == '\n' : isWholeFile)
            {
                if (cells.Exists(cell => cell.Length > 0))
                {
                    Rows.Add([.. cells]);
                    LinesAbove.Add(line);
                }

                line += text.AsSpan(rowStart, end - rowStart).Count('\n') + 1;
                rowStart = start;
                cells.Clear();
            }
        }

        IGrouping<int, string[]>? commonest = Rows.GroupBy(row => row.Length).MaxBy(same => (same.Count(), same.Key));
        Width = commonest?.Key ?? 0;
        Regularity = Width > 1 ? (double)commonest!.Count() / Rows.Count : 0;
    }

    public char Delimiter { get; }

    /// <summary>The rows that are not blank.</summary>
    public List<string[]> Rows { get; } = [];

    public List<int> LinesAbove { get; } = [];

    /// <summary>The commonest number of fields.</summary>
    public int Width { get; }

    /// <summary>The share of rows with that many fields, or zero if the delimiter splits nothing.</summary>
    public double Regularity { get; }

    /// <summary>A cell without padding, or the quotes that padding hid from the parser.</summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
    }

    private static int FieldEnd(string text, int start, char delimiter)
    {
        int position = start;
        while (position < text.Length && text[position] == '"')
        {
            int closing = text.IndexOf('"', position + 1);
            position = closing < 0 ? position + 1 : closing + 1;
        }

        int length = text.AsSpan(position).IndexOfAny(delimiter, '\n');
        return length < 0 ? text.Length : position + length;
    }
}
