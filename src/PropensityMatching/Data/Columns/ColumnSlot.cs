namespace PropensityMatching;

/// <summary>A column of a data set, which a subset copies only when it is first used.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Content">The column.</param>
/// <param name="FiltersPassed">How many filters the column has come through since it was added or replaced.</param>
internal sealed record ColumnSlot(string Name, Lazy<Column> Content, int FiltersPassed)
{
    public static ColumnSlot Of(Column column) => new(column.Name, new Lazy<Column>(column), 0);

    public ColumnSlot Take(int[] rows) => this with { Content = new Lazy<Column>(() => Content.Value.Take(rows)) };
}
