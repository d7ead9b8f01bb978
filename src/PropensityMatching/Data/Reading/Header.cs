namespace PropensityMatching;

/// <summary>Finds the rows that name and label the columns, below any title, in a file or a worksheet.</summary>
internal static class Header
{
    // Qualtrics writes two rows below the names, and a database client may add a rule.
    private const int MostLabelRows = 3;

    /// <summary>The first of the rows that fills most of the table's width, or −1.</summary>
    public static int Find(IReadOnlyList<string[]> rows, Func<string[], bool> hasTableShape)
    {
        int width = 0;
        foreach (string[] row in rows)
        {
            width = row.Length > width && hasTableShape(row) ? Math.Max(width, CountFilled(row)) : width;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            // An index column often has no name.
            int named = CountFilled(rows[i]) + (rows[i] is ["", not ""] ? 1 : 0);
            if (hasTableShape(rows[i]) && 2 * named > width)
            {
                return i;
            }
        }

        return -1;
    }

    public static bool LooksLikeData(string[] cells) =>
        cells.All(cell => cell.Length == 0 || NumberText.IsNumber(cell));

    /// <summary>The header's names, with "column1" and so on, by position, for the blank ones.</summary>
    public static string[] Names(string[] cells)
    {
        string[] names = new string[cells.Length];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = Name(cells[i], i);
        }

        return names;
    }

    public static string Name(string cell, int position) =>
        cell.Length > 0 ? UnicodeText.Compose(cell) : $"column{position + 1}";

    /// <summary>How many of the rows below the names hold labels or units, and not data.</summary>
    public static int CountLabelRows(IReadOnlyList<string[]> rows, Func<string, bool> isMissing)
    {
        int count = rows.Take(MostLabelRows).TakeWhile(row => !row.Any(IsMeasured)).Count();
        string[][] body = count == 0 ? [] : [.. rows.Skip(count)];
        return body.Length < 2 ? 0 : rows.Take(count).TakeWhile(row => HoldsLabels(row, body, isMissing)).Count();
    }

    private static int CountFilled(string[] row) => row.Count(cell => cell.Length > 0);

    // No cell recurs in its column; and different words stand above two or more columns of numbers or dates, or the row
    // is a rule, or it has only units and the dashes that stand for none.
    private static bool HoldsLabels(string[] row, string[][] body, Func<string, bool> isMissing)
    {
        HashSet<string> words = new(StringComparer.OrdinalIgnoreCase);
        int units = 0;
        int filled = 0;
        for (int field = 0; field < row.Length; field++)
        {
            string cell = row[field];
            if (isMissing(cell))
            {
                continue;
            }

            string[] below = [.. body.Select(cells => cells.ElementAtOrDefault(field) ?? "").Where(c => !isMissing(c))];
            if (below.Contains(cell))
            {
                return false;
            }

            bool isAboveNumbers = below.Count(IsMeasured) > 0.9 * below.Length;
            if (isAboveNumbers && IsWording(cell))
            {
                words.Add(cell);
            }

            units += isAboveNumbers && (IsWording(cell) || IsDashes(cell)) ? 1 : 0;
            filled++;
        }

        bool isRule = row.All(IsDashes) && row.Any(cell => cell.Length >= 3);
        return words.Count >= 2 || isRule || (units >= 2 && units == filled && row.Any(IsDashes));
    }

    private static bool IsDashes(string cell) => cell.Length > 0 && !cell.AsSpan().ContainsAnyExcept('-');

    private static bool IsMeasured(string cell) => NumberText.IsNumber(cell) || DateText.IsDateOrDuration(cell);

    // Not "<5 mg", "12 kg" or "refused", which are faulty data; but "1. How old are you?" is a label.
    private static bool IsWording(string cell) => cell.Any(char.IsLetter)
        && !MissingMarkers.MayMeanMissing(cell)
        && (cell[0] is not ((>= '0' and <= '9') or '<' or '>') || cell.Count(letter => letter == ' ') >= 2);
}
