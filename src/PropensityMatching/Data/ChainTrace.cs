namespace PropensityMatching;

/// <summary>The mean of a column's imputed values, or their share of one level, after each pass of a chain.</summary>
/// <param name="Column">The column.</param>
/// <param name="Level">The level; null for numbers.</param>
/// <param name="Means">One for each pass; none for a column that is derived and not drawn.</param>
internal sealed record ChainTrace(string Column, string? Level, double[] Means);
