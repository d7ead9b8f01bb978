using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Fixed columns of which some are sparse, such as the levels of a large factor. The dense ones are standardized. The
/// sparse ones are only scaled, since centring would fill them. Passes work with the dense columns first, in their
/// "places", and callers see the formula's order, which decides the column that is dropped as collinear.
/// </summary>
internal sealed class MixedColumns : Regressors
{
    private readonly double[] _sparseScales;

    // The regressor at each place.
    private readonly int[] _order;

    public MixedColumns(DesignColumn[] columns, int rowCount, Execution execution)
        : base(rowCount, columns.Length + 1)
    {
        double[][] dense = [.. columns.Where(column => !column.IsSparse).Select(column => column.Dense)];
        SparseColumn[] sparse = [.. columns.Where(column => column.IsSparse).Select(column => column.Sparse)];
        _order = [0, .. Enumerable.Range(1, columns.Length).OrderBy(regressor => columns[regressor - 1].IsSparse)];
        _sparseScales = Array.ConvertAll(sparse, ScaleOf);
        DensePart = new StandardizedColumns(dense, rowCount, execution);
        FreeMemory.Require(
            sparse.Sum(column => (double)column.Rows.Length) * (sizeof(int) + sizeof(double)),
            "The model's table of levels and codes",
            "Use fewer of them.");
        Sparse = new SparseRows([.. sparse.Zip(_sparseScales, Scaled)], rowCount);
    }

    public override Regressors DensePart { get; }

    /// <summary>The scaled sparse columns, whose places follow those of the dense part.</summary>
    public SparseRows Sparse { get; }

    /// <summary>The regressor at a place.</summary>
    public int RegressorAt(int place) => _order[place];

    /// <summary>Every column of the tile, dense. Its cost grows with the number of levels; a pass's does not.</summary>
    public override ReadOnlySpan<double> Tile(int index, double[] scratch)
    {
        // A dense column's place is never after its regressor, so they can be spread out from the last.
        int denseCount = DensePart.ColumnCount;
        ReadOnlySpan<double> dense = DensePart.Tile(index, scratch);
        for (int place = denseCount - 1; place > 0; place--)
        {
            dense.Slice(place * TileRows, TileRows).CopyTo(scratch.AsSpan(_order[place] * TileRows));
        }

        for (int place = denseCount; place < ColumnCount; place++)
        {
            scratch.AsSpan(_order[place] * TileRows, TileRows).Clear();
        }

        for (int offset = 0; offset < RowsIn(index); offset++)
        {
            int row = (index * TileRows) + offset;
            for (int entry = Sparse.Starts[row]; entry < Sparse.Starts[row + 1]; entry++)
            {
                scratch[(_order[denseCount + Sparse.Columns[entry]] * TileRows) + offset] = Sparse.Values?[entry] ?? 1;
            }
        }

        return scratch;
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRow(Span<double> sums, double factor, int row, ReadOnlySpan<double> denseFromRow)
    {
        int denseCount = DensePart.ColumnCount;
        for (int place = 1; place < denseCount; place++)
        {
            sums[_order[place] - 1] += factor * denseFromRow[place * TileRows];
        }

        for (int entry = Sparse.Starts[row]; entry < Sparse.Starts[row + 1]; entry++)
        {
            sums[_order[denseCount + Sparse.Columns[entry]] - 1] += factor * (Sparse.Values?[entry] ?? 1);
        }
    }

    public override double[] ToOriginalUnits(int column)
    {
        double[] combination = new double[ColumnCount];
        int place = Array.IndexOf(_order, column);
        if (place >= DensePart.ColumnCount)
        {
            combination[column] = _sparseScales[place - DensePart.ColumnCount];
            return combination;
        }

        ToFormulaOrder(DensePart.ToOriginalUnits(place), combination);
        return combination;
    }

    public void ToPlaces(double[] vector, double[] byPlace) => Vectors.Gather(vector, _order, byPlace);

    public void ToFormulaOrder(ReadOnlySpan<double> byPlace, Span<double> vector)
    {
        for (int place = 0; place < byPlace.Length; place++)
        {
            vector[_order[place]] = byPlace[place];
        }
    }

    /// <summary>The same for the lower triangle of a symmetric, row-major matrix.</summary>
    public void MatrixToFormulaOrder(ReadOnlySpan<double> byPlace, Span<double> matrix)
    {
        for (int outer = 0; outer < ColumnCount; outer++)
        {
            for (int inner = 0; inner <= outer; inner++)
            {
                int row = Math.Max(_order[outer], _order[inner]);
                int column = Math.Min(_order[outer], _order[inner]);
                matrix[(row * ColumnCount) + column] = byPlace[(outer * ColumnCount) + inner];
            }
        }
    }

    private static double ScaleOf(SparseColumn column) =>
        column.Values is { Length: > 0 } values ? 1 / Math.Abs(TensorPrimitives.MaxMagnitude<double>(values)) : 1;

    private static SparseColumn Scaled(SparseColumn column, double scale) =>
        column.Values is null ? column : column with { Values = Array.ConvertAll(column.Values, x => x * scale) };
}
