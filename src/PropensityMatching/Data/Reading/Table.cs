namespace PropensityMatching;

/// <summary>What a reader makes of a source.</summary>
internal sealed record Table(ColumnSlot[] Slots, int RowCount)
{
    public static Table Of(Column[] columns) =>
        new([.. columns.Select(ColumnSlot.Of)], columns.Length == 0 ? 0 : columns[0].Length);

    /// <summary>
    /// The table of a file or worksheet, without a closing row of totals, and without the columns with neither a name
    /// nor a value that spreadsheets leave behind.
    /// </summary>
    /// <param name="cells">The columns as they were collected.</param>
    /// <param name="header">The header's cells.</param>
    /// <param name="labels">The cells of a second header row, or none.</param>
    /// <param name="finish">Decides the type of the column at a position, when it is first used.</param>
    public static Table OfSheet(Column[] cells, string[] header, string[] labels, Func<int, Column, Column> finish)
    {
        StudyWarning? warning = TotalsRow.Review(cells, out bool endsInTotals);
        int rowCount = cells.Length == 0 ? 0 : cells[0].Length - (endsInTotals ? 1 : 0);
        int[]? keptRows = endsInTotals ? [.. Enumerable.Range(0, rowCount)] : null;

        List<ColumnSlot> slots = [];
        for (int i = 0; i < cells.Length; i++)
        {
            Column column = keptRows is null ? cells[i] : cells[i].Take(keptRows);
            if (header[i].Length > 0 || !IsBlank(column))
            {
                string? label = i < labels.Length && labels[i].Any(char.IsLetter) ? labels[i] : null;
                slots.Add(Unfinished(i, column, finish) with { Label = label, Warning = warning });
            }
        }

        return new Table([.. slots], slots.Count == 0 ? 0 : rowCount);
    }

    public static bool IsBlank(Column column) => Enumerable.Range(0, column.Length).All(column.IsMissing);

    private static ColumnSlot Unfinished(int position, Column cells, Func<int, Column, Column> finish) =>
        ColumnSlot.Of(cells.Name, () => finish(position, cells));
}
