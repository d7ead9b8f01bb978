namespace PropensityMatching;

/// <summary>A column that is zero in most rows. Its arrays are shared, so never write to them.</summary>
/// <param name="Rows">The rows in which it is not zero, ascending.</param>
/// <param name="Values">Its values in those rows; null when all are 1.</param>
internal readonly record struct SparseColumn(int[] Rows, double[]? Values = null);
