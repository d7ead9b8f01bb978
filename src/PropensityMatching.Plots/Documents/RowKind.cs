namespace PropensityMatching;

/// <summary>How a row of a table is set.</summary>
internal enum RowKind
{
    Plain,
    Group,
    Indented,
}
