namespace PropensityMatching;

/// <summary>Finds the row that names the columns, below any title, in a file or a worksheet.</summary>
internal static class Header
{
    /// <summary>The first of the rows that fills most of the table's width, or −1.</summary>
    public static int Find(IReadOnlyList<string[]> rows, Func<string[], bool> hasTableShape)
    {
        string[][] table = [.. rows.Where(hasTableShape)];
        int width = table.Select(row => row.Count(cell => cell.Length > 0)).DefaultIfEmpty().Max();
        for (int i = 0; i < rows.Count; i++)
        {
            // An index column often has no name.
            int named = rows[i].Count(cell => cell.Length > 0) + (rows[i] is ["", not ""] ? 1 : 0);
            if (hasTableShape(rows[i]) && 2 * named > width)
            {
                return i;
            }
        }

        return -1;
    }

    public static bool IsNumber(string cell) =>
        NumberText.TryParse(cell, '.', out _) || NumberText.TryParse(cell, ',', out _);

    public static bool LooksLikeData(string[] cells) => cells.All(cell => cell.Length == 0 || IsNumber(cell));

    /// <summary>The header's names, with "column1" and so on, by position, for the blank ones.</summary>
    public static string[] Names(string[] cells) =>
        [.. cells.Select((cell, i) => cell.Length > 0 ? cell : $"column{i + 1}")];

    /// <summary>Drops the columns with neither a name nor a value, which spreadsheets leave behind.</summary>
    public static Column[] WithoutBlankColumns(IEnumerable<Column> columns, string[] cells) =>
        [.. columns.Where((column, i) => cells[i].Length > 0
            || !Enumerable.Range(0, column.Length).All(column.IsMissing))];
}
