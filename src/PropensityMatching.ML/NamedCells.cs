namespace PropensityMatching;

/// <summary>A column as .NET values, with null for a missing one.</summary>
internal sealed record NamedCells(string Name, List<object?> Cells);
