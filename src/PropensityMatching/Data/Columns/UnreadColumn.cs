namespace PropensityMatching;

/// <summary>
/// Cells such as lists, structs or streams, of which only the gaps are known. It is refused when it is used, since a
/// column that a query merely brought along should stop nobody.
/// </summary>
internal sealed class UnreadColumn(CategoricalColumn cells, Type type) : Column(cells.Name)
{
    /// <summary>The cells' type, such as List&lt;Int32&gt;.</summary>
    public string TypeName => NameOf(type);

    public override int Length => cells.Length;

    public override bool HasMissing => cells.HasMissing;

    public override bool IsMissing(int row) => cells.IsMissing(row);

    public override string Text(int row) => throw Refusal();

    public override Column Take(int[] rows) => new UnreadColumn(cells.Subset(rows), type);

    public override CategoricalColumn AsCategories() => throw Refusal();

    private static string NameOf(Type type) => type.IsGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
        : type.Name;

    private StudyDataException Refusal() => new(
        $"Column {Wording.Quote(Name)} holds values of the type {TypeName}, which is no number, date or text. Select "
            + "its parts as columns, or leave it out of the source. For a list of codes, give StudyData.WithCodes a "
            + "table with a row for each code.",
        Name);
}
