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
        Split(text, isWholeFile);
        Dictionary<int, int> rowsOfWidth = [];
        int most = 0;
        foreach (string[] row in Rows)
        {
            rowsOfWidth.TryGetValue(row.Length, out int earlier);
            rowsOfWidth[row.Length] = earlier + 1;
            if (earlier + 1 > most || (earlier + 1 == most && row.Length > Width))
            {
                most = earlier + 1;
                Width = row.Length;
            }
        }

        Regularity = Width > 1 ? (double)most / Rows.Count : 0;
        HeaderRow = FindHeader();
    }

    public char Delimiter { get; }

    /// <summary>Whether runs of spaces were taken as one.</summary>
    public bool IsAligned { get; init; }

    /// <summary>The rows that are not blank.</summary>
    public List<string[]> Rows { get; } = [];

    /// <summary>For each cell of those rows, whether it is in quotes.</summary>
    public List<bool[]> Quoted { get; } = [];

    public List<int> LinesAbove { get; } = [];

    /// <summary>The commonest number of fields.</summary>
    public int Width { get; }

    /// <summary>The share of rows with that many fields, or zero if the delimiter splits nothing.</summary>
    public double Regularity { get; }

    /// <summary>The first row that could name the columns, or −1.</summary>
    public int HeaderRow { get; }

    public bool HasTextHeader => HeaderRow >= 0 && !Header.LooksLikeData(Rows[HeaderRow]);

    /// <summary>Whether every row of the commonest width ends in a delimiter.</summary>
    public bool RowsEndBlank => Rows.All(row => row.Length != Width || row[^1].Length == 0);

    /// <summary>A cell without padding, or the quotes that padding hid from the parser.</summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
    }

    /// <summary>The columns of the rows from the given one on.</summary>
    public SampledColumn[] Columns(int firstRow, int width)
    {
        var columns = new SampledColumn[width];
        bool hasBareNumbers = false;
        for (int field = 0; field < width; field++)
        {
            columns[field] = ColumnAt(field, firstRow);
            hasBareNumbers |= columns[field].Quoting == Quoting.None && columns[field].IsNumeric;
        }

        return Array.ConvertAll(columns, column => hasBareNumbers && QuotesNeedlessly(column)
            ? column with { Quoting = Quoting.AsText }
            : column);
    }

    private bool QuotesNeedlessly(SampledColumn column) =>
        column.Quoting == Quoting.LikeTheRest && column.Levels.Any(level => !level.Contains(Delimiter));

    private SampledColumn ColumnAt(int field, int firstRow)
    {
        HashSet<string> levels = [];
        int count = 0;
        int quoted = 0;
        for (int row = firstRow; row < Rows.Count; row++)
        {
            if (field < Rows[row].Length && !MissingMarkers.Standard.Contains(Rows[row][field]))
            {
                levels.Add(Rows[row][field]);
                count++;
                quoted += Quoted[row][field] ? 1 : 0;
            }
        }

        Quoting quoting = quoted == 0 ? Quoting.None : quoted < count ? Quoting.Some : Quoting.LikeTheRest;
        return new SampledColumn([.. levels], count, quoting);
    }

    // Either the header or the rows may end in a delimiter that the other lacks.
    private int FindHeader()
    {
        int fewest = RowsEndBlank ? Width - 1 : Width;
        return Header.Find(Rows, row => row.Length >= fewest && (Width > 1 || row.Length == 1));
    }

    private void Split(string text, bool isWholeFile)
    {
        List<string> cells = [];
        List<bool> quoted = [];
        int line = 0;
        int rowStart = 0;
        for (int start = 0; start <= text.Length && Rows.Count < MostRows;)
        {
            int end = FieldEnd(text, start);
            ReadOnlySpan<char> field = text.AsSpan(start, end - start);
            cells.Add(Clean(field).ToString());
            quoted.Add(field.TrimStart() is ['"', ..]);
            start = end + 1;
            if (end < text.Length ? text[end] == '\n' : isWholeFile)
            {
                if (cells.Exists(cell => cell.Length > 0))
                {
                    Rows.Add([.. cells]);
                    Quoted.Add([.. quoted]);
                    LinesAbove.Add(line);
                }

                line += text.AsSpan(rowStart, end - rowStart).Count('\n') + 1;
                rowStart = start;
                cells.Clear();
                quoted.Clear();
            }
        }
    }

    private int FieldEnd(string text, int start)
    {
        int position = start;
        while (position < text.Length && text[position] == '"')
        {
            int closing = text.IndexOf('"', position + 1);
            position = closing < 0 ? position + 1 : closing + 1;
        }

        int length = text.AsSpan(position).IndexOfAny(Delimiter, '\n');
        return length < 0 ? text.Length : position + length;
    }
}
