namespace PropensityMatching;

/// <summary>The predictors of one variable. The chain owns the columns, and changes them between fits.</summary>
internal sealed class ChainRegressors(double[][] columns, string[] labels, int rowCount)
    : Regressors(rowCount, columns.Length + 1)
{
    /// <summary>The variable that each column codes.</summary>
    public string[] Labels => labels;

    public override ReadOnlySpan<double> Tile(int index, double[] scratch)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column].AsSpan(index * TileRows, RowsIn(index)).CopyTo(scratch.AsSpan((column + 1) * TileRows));
        }

        return scratch;
    }
}
