namespace PropensityMatching;

/// <summary>The predictors of one variable. The chain owns the columns, and changes them between fits.</summary>
internal sealed class ChainRegressors(double[][] columns, int rowCount)
    : Regressors(rowCount, columns.Length + 1)
{
    public override ReadOnlySpan<double> Tile(int index, double[] scratch)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column].AsSpan(index * TileRows, RowsIn(index)).CopyTo(scratch.AsSpan((column + 1) * TileRows));
        }

        return scratch;
    }
}
