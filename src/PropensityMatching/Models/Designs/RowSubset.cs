namespace PropensityMatching;

/// <summary>
/// A copy of some rows of a design, for a model that is refitted often on those alone, as that of one arm is.
/// </summary>
internal sealed class RowSubset : Regressors
{
    // 128 MB.
    private const long MostValues = 1 << 24;

    private readonly double[] _tiles;

    private RowSubset(Regressors whole, int[] rows)
        : base(rows.Length, whole.ColumnCount)
    {
        Rows = rows;
        _tiles = Arrays.Zeroed<double>(TileCount * TileSize);
        double[] scratch = whole.NewScratch();
        int place = 0;
        for (int index = 0; index < whole.TileCount; index++)
        {
            ReadOnlySpan<double> tile = whole.Tile(index, scratch);
            for (; place < rows.Length && rows[place] / TileRows == index; place++)
            {
                int start = (place / TileRows * TileSize) + (place % TileRows);
                for (int offset = 0; offset < TileSize; offset += TileRows)
                {
                    _tiles[start + offset] = tile[offset + (rows[place] % TileRows)];
                }
            }
        }
    }

    /// <summary>The rows of the whole design, in ascending order.</summary>
    public int[] Rows { get; }

    private int TileSize => ColumnCount * TileRows;

    /// <summary>The rows that have weight; null if the design is sparse or too large to copy.</summary>
    public static RowSubset? Weighted(Regressors whole, double[] weights)
    {
        if (whole is not StandardizedColumns || (long)whole.RowCount * whole.ColumnCount > MostValues)
        {
            return null;
        }

        List<int> rows = [];
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] > 0)
            {
                rows.Add(row);
            }
        }

        return new RowSubset(whole, [.. rows]);
    }

    public override ReadOnlySpan<double> Tile(int index, double[] scratch) => _tiles.AsSpan(index * TileSize, TileSize);
}
