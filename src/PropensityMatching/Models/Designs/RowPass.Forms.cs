namespace PropensityMatching;

// Quadratic forms, from which leverages follow.
internal sealed partial class RowPass
{
    /// <summary>Writes xᵀ A⁻¹ x for each row's regressors x. With A = Xᵀ W X, the leverage is w times this.</summary>
    public void QuadraticForms(Cholesky matrix, double[] forms) => QuadraticForms(matrix.Inverse(), forms);

    /// <summary>Writes xᵀ M x, given the lower triangle of a symmetric M by row.</summary>
    public void QuadraticForms(double[][] lowerTriangle, double[] forms)
    {
        double[][] inverse = ByPlace(lowerTriangle);

        // For M symmetric, xᵀ M x = Σⱼ xⱼ (Mⱼⱼ xⱼ + 2 Σ Mⱼₖ xₖ over k < j): a combination for each dense column.
        double[][] halves = new double[_dense.ColumnCount][];
        for (int place = 0; place < halves.Length; place++)
        {
            halves[place] = [.. inverse[place].Take(place).Select(element => 2 * element), inverse[place][place]];
        }

        _execution.For(_blockSums.Length, (block, worker) =>
        {
            Buffers buffers = BuffersOf(worker);
            for (int index = block * _tilesInBlock; index < EndOf(block); index++)
            {
                ReadOnlySpan<double> tile = _dense.Tile(index, buffers.Tile);
                Span<double> sums = forms.AsSpan(index * Rows, Regressors.RowsIn(index));
                sums.Clear();
                for (int place = 0; place < halves.Length; place++)
                {
                    TileKernels.Combine(tile, halves[place], buffers.Linear);
                    Vectors.Multiply(buffers.Linear, tile[(place * Rows)..], buffers.Linear);
                    Vectors.AddMultiple(sums, 1, buffers.Linear, sums);
                }

                if (_mixed is not null)
                {
                    new SparseTile(_mixed, index, tile).AddForms(inverse, sums);
                }
            }
        });
    }

    // The lower triangle of a symmetric matrix, with its rows and columns by place.
    private double[][] ByPlace(double[][] matrix)
    {
        if (_mixed is null)
        {
            return matrix;
        }

        double[][] byPlace = new double[_size][];
        for (int outer = 0; outer < _size; outer++)
        {
            byPlace[outer] = new double[outer + 1];
            for (int inner = 0; inner <= outer; inner++)
            {
                int first = _mixed.RegressorAt(outer);
                int second = _mixed.RegressorAt(inner);
                byPlace[outer][inner] = matrix[Math.Max(first, second)][Math.Min(first, second)];
            }
        }

        return byPlace;
    }
}
