namespace PropensityMatching;

/// <summary>A row of a report's table. Any cells that it lacks are blank.</summary>
/// <param name="Kind">Its class in the style sheet, if it has one.</param>
/// <param name="Cells">The first names the row.</param>
internal sealed record TableRow(string? Kind, string[] Cells)
{
    public static TableRow Plain(params string[] cells) => new(null, cells);

    /// <summary>A row that heads the indented ones below it.</summary>
    public static TableRow Group(params string[] cells) => new("group", cells);

    public static TableRow Indented(params string[] cells) => new("indented", cells);
}
