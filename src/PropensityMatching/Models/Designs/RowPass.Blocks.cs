using System.Runtime.CompilerServices;

namespace PropensityMatching;

// The work on one block of tiles.
internal sealed partial class RowPass
{
    [MethodImpl(Lanes.Hot)]
    private void SumBlock(int block, int worker)
    {
        Buffers buffers = BuffersOf(worker);
        Span<double> sums = _blockSums[block].AsSpan(0, SummedLength);
        Span<double> gradient = sums.Slice(1, _size);
        Span<double> curvature = sums[(1 + _size)..];
        Span<double> curvatures = _withCurvature ? buffers.Curvatures : default;
        sums.Clear();
        for (int index = block * _tilesInBlock, end = EndOf(block); index < end; index += Stride)
        {
            ReadOnlySpan<double> tile = _dense.Tile(index, buffers.Tile);
            if (_hasCoefficients)
            {
                Combine(index, tile, buffers.Linear);
            }

            int rows = Regressors.RowsIn(index);
            ReadOnlySpan<double> response = WholeTile(_response, index * Rows, rows, buffers.Response);
            ReadOnlySpan<double> weights = WholeTile(_weights, index * Rows, rows, buffers.Weights);
            sums[0] += _family.Differentiate(buffers.Linear, response, weights, buffers.Slopes, curvatures);
            TileKernels.AddProducts(tile, buffers.Slopes, gradient[.._dense.ColumnCount]);
            if (_withCurvature)
            {
                TileKernels.AddGram(tile, curvatures, curvature, _size);
            }

            if (_mixed is not null)
            {
                var sparse = new SparseTile(_mixed, index, tile);
                sparse.AddProducts(buffers.Slopes, gradient);
                if (_withCurvature)
                {
                    sparse.AddGram(curvatures, curvature);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PredictBlock(int block, int worker)
    {
        Buffers buffers = BuffersOf(worker);
        for (int index = block * _tilesInBlock, end = EndOf(block); index < end; index++)
        {
            int rows = Regressors.RowsIn(index);
            Span<double> linear = _linear.AsSpan(index * Rows, rows);
            Combine(index, _dense.Tile(index, buffers.Tile), rows == Rows ? linear : buffers.Linear);
            if (rows < Rows)
            {
                buffers.Linear.AsSpan(0, rows).CopyTo(linear);
            }

            if (_inverse is var (family, means))
            {
                family.Invert(linear, means.AsSpan(index * Rows, rows));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Combine(int index, ReadOnlySpan<double> tile, Span<double> linear)
    {
        TileKernels.Combine(tile, _coefficients.AsSpan(0, _dense.ColumnCount), linear);
        if (_mixed is not null)
        {
            new SparseTile(_mixed, index, tile).AddCombination(_coefficients, linear);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ReadOnlySpan<double> WholeTile(double[] values, int start, int rows, double[] zeroPadded)
    {
        if (values == AllOnes)
        {
            zeroPadded.AsSpan(0, rows).Fill(1);
        }
        else if (rows == Rows)
        {
            return values.AsSpan(start, Rows);
        }
        else
        {
            values.AsSpan(start, rows).CopyTo(zeroPadded);
        }

        zeroPadded.AsSpan(rows).Clear();
        return zeroPadded;
    }
}
