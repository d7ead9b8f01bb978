namespace PropensityMatching;

/// <summary>A row of a report's table. Any cells that it lacks are blank.</summary>
/// <param name="Kind">How it is set.</param>
/// <param name="Cells">The first names the row.</param>
internal sealed record TableRow(RowKind Kind, string[] Cells)
{
    public static TableRow Plain(params string[] cells) => new(RowKind.Plain, cells);

    /// <summary>A row that heads the indented ones below it.</summary>
    public static TableRow Group(params string[] cells) => new(RowKind.Group, cells);

    public static TableRow Indented(params string[] cells) => new(RowKind.Indented, cells);

    public string CellAt(int column) => column < Cells.Length ? Cells[column] : "";
}
