using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Matrix products on the sparse columns S of one tile, beside its dense columns D. Vectors and matrices are by place
/// (see <see cref="MixedColumns"/>), per-row spans start at the tile's first row, and the caller owns them all.
/// </summary>
internal readonly ref struct SparseTile
{
    private const int Rows = Regressors.TileRows;

    private readonly ReadOnlySpan<double> _dense;
    private readonly ReadOnlySpan<int> _starts;
    private readonly int[] _columns;
    private readonly double[]? _values;
    private readonly int _denseCount;
    private readonly int _size;

    public SparseTile(MixedColumns regressors, int index, ReadOnlySpan<double> dense)
    {
        _dense = dense;
        _starts = regressors.Sparse.Starts.AsSpan(index * Rows, regressors.RowsIn(index) + 1);
        _columns = regressors.Sparse.Columns;
        _values = regressors.Sparse.Values;
        _denseCount = regressors.DensePart.ColumnCount;
        _size = regressors.ColumnCount;
    }

    private int RowCount => _starts.Length - 1;

    /// <summary>combination += S × coefficients.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddCombination(ReadOnlySpan<double> coefficients, Span<double> combination)
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = _starts[row]; entry < _starts[row + 1]; entry++)
            {
                combination[row] += coefficients[PlaceOf(entry)] * ValueOf(entry);
            }
        }
    }

    /// <summary>totals += Sᵀ × values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddProducts(ReadOnlySpan<double> values, Span<double> totals)
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = _starts[row]; entry < _starts[row + 1]; entry++)
            {
                totals[PlaceOf(entry)] += values[row] * ValueOf(entry);
            }
        }
    }

    /// <summary>The sparse columns' rows of the lower triangle of gram += Sᵀ × diag(weights) × [D S].</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddGram(ReadOnlySpan<double> weights, Span<double> gram)
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = _starts[row]; entry < _starts[row + 1]; entry++)
            {
                Span<double> sums = gram.Slice(PlaceOf(entry) * _size, _size);
                double weighted = weights[row] * ValueOf(entry);
                for (int place = 0; place < _denseCount; place++)
                {
                    sums[place] += weighted * _dense[(place * Rows) + row];
                }

                for (int earlier = _starts[row]; earlier <= entry; earlier++)
                {
                    sums[PlaceOf(earlier)] += weighted * ValueOf(earlier);
                }
            }
        }
    }

    /// <summary>Adds to each row's xᵀ M x the terms that involve S, from the lower triangle of M.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddForms(double[][] matrix, Span<double> forms)
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = _starts[row]; entry < _starts[row + 1]; entry++)
            {
                double[] elements = matrix[PlaceOf(entry)];
                double offDiagonal = 0;
                for (int place = 0; place < _denseCount; place++)
                {
                    offDiagonal += elements[place] * _dense[(place * Rows) + row];
                }

                for (int earlier = _starts[row]; earlier < entry; earlier++)
                {
                    offDiagonal += elements[PlaceOf(earlier)] * ValueOf(earlier);
                }

                forms[row] += ValueOf(entry) * ((2 * offDiagonal) + (elements[PlaceOf(entry)] * ValueOf(entry)));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private int PlaceOf(int entry) => _denseCount + _columns[entry];

    [MethodImpl(Lanes.Inline)]
    private double ValueOf(int entry) => _values is null ? 1 : _values[entry];
}
