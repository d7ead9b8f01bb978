using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The columns of a regression, intercept first, served in tiles small enough to stay in cache. A tile holds
/// <see cref="TileRows"/> finite values of each column in turn; those past the last row mean nothing.
/// </summary>
internal abstract class Regressors(int rowCount, int columnCount)
{
    public const int TileRows = 256;

    public int RowCount { get; } = rowCount;

    /// <summary>The number of columns, the intercept included.</summary>
    public int ColumnCount { get; } = columnCount;

    public int TileCount => (RowCount + TileRows - 1) / TileRows;

    /// <summary>The columns that are read by tile in a fast pass: all of them, unless some are sparse.</summary>
    public virtual Regressors DensePart => this;

    /// <summary>The same columns in a quicker form, if they are a cubic in one variable; otherwise null.</summary>
    public virtual Cubic? AsCubic => null;

    /// <summary>How the columns after the intercept were standardized.</summary>
    protected Standardization[] Standardizations { get; init; } = [];

    /// <summary>A buffer for <see cref="Tile"/>, with the intercept in place.</summary>
    public double[] NewScratch()
    {
        double[] scratch = new double[ColumnCount * TileRows];
        Array.Fill(scratch, 1, 0, TileRows);
        return scratch;
    }

    public abstract ReadOnlySpan<double> Tile(int index, double[] scratch);

    public int RowsIn(int tile) => Math.Min(TileRows, RowCount - (tile * TileRows));

    /// <summary>Adds a multiple of one row to sums that are in the formula's order and lack the intercept.</summary>
    /// <param name="sums">The sums.</param>
    /// <param name="factor">The multiple.</param>
    /// <param name="row">The row.</param>
    /// <param name="denseFromRow">The row's tile of the dense part, from that row on.</param>
    [MethodImpl(Lanes.Hot)]
    public virtual void AddRow(Span<double> sums, double factor, int row, ReadOnlySpan<double> denseFromRow)
    {
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] += factor * denseFromRow[(column + 1) * TileRows];
        }
    }

    /// <summary>The combination of fitted coefficients that gives a column's coefficient in its own units.</summary>
    public virtual double[] ToOriginalUnits(int column) => Unstandardize(column, Standardizations);

    /// <summary>Fitted coefficients as those of the columns in their own units, intercept first.</summary>
    public double[] InOriginalUnits(double[] coefficients) =>
        [.. Enumerable.Range(0, ColumnCount).Select(column => Vectors.Dot(ToOriginalUnits(column), coefficients))];

    protected double[] Unstandardize(int column, Standardization[] standardizations)
    {
        double[] combination = new double[ColumnCount];
        if (column > 0)
        {
            combination[column] = standardizations[column - 1].Scale;
            return combination;
        }

        combination[0] = 1;
        for (int other = 1; other < ColumnCount; other++)
        {
            combination[other] = -standardizations[other - 1].Centre * standardizations[other - 1].Scale;
        }

        return combination;
    }

    protected void FillColumn(int tile, double[] values, double[] scratch, int input)
    {
        int rows = RowsIn(tile);
        Vectors.Rescale(
            values.AsSpan(tile * TileRows, rows),
            Standardizations[input].Centre,
            Standardizations[input].Scale,
            scratch.AsSpan((input + 1) * TileRows, rows));
    }
}
