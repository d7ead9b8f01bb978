namespace PropensityMatching;

/// <summary>
/// Fixed columns, standardized so that a calendar year fits as well as a z-score. Small designs keep their tiles for
/// the replicates; large ones are standardized as they are read, so that the data is never copied.
/// </summary>
internal sealed class StandardizedColumns : Regressors
{
    private const long LargestKeptSize = 1 << 20;

    private readonly double[][] _columns;
    private readonly double[][]? _tiles;

    public StandardizedColumns(double[][] columns, int rowCount, Execution execution)
        : base(rowCount, columns.Length + 1)
    {
        _columns = columns;
        Standardizations = new Standardization[columns.Length];
        execution.ForRows(rowCount).For(
            columns.Length, (column, _) => Standardizations[column] = Standardization.Of(columns[column]));
        if ((long)rowCount * ColumnCount <= LargestKeptSize)
        {
            _tiles = new double[TileCount][];
            for (int tile = 0; tile < TileCount; tile++)
            {
                _tiles[tile] = Fill(tile, NewScratch());
            }
        }
    }

    public override ReadOnlySpan<double> Tile(int index, double[] scratch) => _tiles?[index] ?? Fill(index, scratch);

    private double[] Fill(int tile, double[] scratch)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            FillColumn(tile, _columns[column], scratch, column);
        }

        return scratch;
    }
}
