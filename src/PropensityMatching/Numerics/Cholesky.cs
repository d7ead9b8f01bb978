using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A reusable Cholesky factor, A = LLᵀ, that tolerates rank loss: a column that the earlier ones explain is skipped,
/// and gets zero in every solution. Matrices are row-major, and only their lower triangle is read.
/// </summary>
internal sealed class Cholesky(int size)
{
    /// <summary>The share of a column's sum of squares that must be its own.</summary>
    public const double RankTolerance = 1e-11;

    // Vector instructions pay only on rows at least this long.
    private const int FewestVectorized = 48;

    private readonly double[] _lower = new double[size * size];

    public int Size => size;

    public bool IsSkipped(int column) => _lower[(column * size) + column] == 0;

    /// <summary>Factorises a positive semi-definite matrix.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="magnitudes">What each pivot is measured against; the diagonal when empty. Infinity skips.</param>
    [MethodImpl(Lanes.Hot)]
    public void Factor(ReadOnlySpan<double> matrix, ReadOnlySpan<double> magnitudes = default)
    {
        int knownColumns = 0;
        for (int row = 0; row < size; row++)
        {
            if (row % FourDots.Count == 0)
            {
                bool isLong = row >= FewestVectorized && row + FourDots.Count <= size;
                knownColumns = isLong ? FactorFourRows(matrix, row) : 0;
            }

            Span<double> current = _lower.AsSpan(row * size, row + 1);
            for (int column = knownColumns; column < row; column++)
            {
                ReadOnlySpan<double> earlier = _lower.AsSpan(column * size, column + 1);
                double rest = matrix[(row * size) + column] - Dot(current[..column], earlier);
                current[column] = earlier[column] == 0 ? 0 : rest / earlier[column];
            }

            double diagonal = matrix[(row * size) + row];
            double pivot = diagonal - Dot(current[..row], current);
            double magnitude = magnitudes.IsEmpty ? diagonal : Math.Max(magnitudes[row], diagonal);
            current[row] = pivot > RankTolerance * magnitude ? Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>Replaces b by A⁻¹b. A shorter b solves for the leading columns alone.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<double> vector)
    {
        Whiten(vector);
        for (int row = Math.Min(size, vector.Length) - 1; row >= 0; row--)
        {
            double diagonal = _lower[(row * size) + row];
            double value = diagonal == 0 ? 0 : vector[row] / diagonal;
            vector[row] = value;
            for (int column = 0; column < row; column++)
            {
                vector[column] -= _lower[(row * size) + column] * value;
            }
        }
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Whiten(Span<double> vector)
    {
        for (int row = 0; row < Math.Min(size, vector.Length); row++)
        {
            ReadOnlySpan<double> lower = _lower.AsSpan(row * size, row + 1);
            vector[row] = lower[row] == 0 ? 0 : (vector[row] - Dot(vector[..row], lower)) / lower[row];
        }
    }

    /// <summary>Replaces z by Lz, which gives independent unit draws the factorised covariance.</summary>
    public void Correlate(Span<double> vector)
    {
        for (int row = size - 1; row >= 0; row--)
        {
            vector[row] = Dot(vector[..(row + 1)], _lower.AsSpan(row * size));
        }
    }

    /// <summary>Replaces coefficients b by Lᵀb, which are the same coefficients on the whitened columns.</summary>
    public void ToWhitenedCoefficients(Span<double> vector)
    {
        for (int column = 0; column < size; column++)
        {
            double sum = 0;
            for (int row = column; row < size; row++)
            {
                sum += _lower[(row * size) + column] * vector[row];
            }

            vector[column] = sum;
        }
    }

    /// <summary>The rows of L⁻¹: the combinations of the columns that are uncorrelated and of unit size.</summary>
    public double[][] WhiteningRows()
    {
        double[] columns = InverseColumns();
        double[] Row(int row) => [.. Enumerable.Range(0, size).Select(column => columns[(column * size) + row])];
        return [.. Enumerable.Range(0, size).Select(Row)];
    }

    /// <summary>The lower triangle of A⁻¹ = L⁻ᵀL⁻¹, by row. Each row ends at the diagonal.</summary>
    public double[][] Inverse()
    {
        double[] columns = InverseColumns();
        double[][] rows = new double[size][];
        double[] products = new double[size + FourDots.Count];
        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<double> own = columns.AsSpan((row * size) + row, size - row);
            for (int column = 0; column <= row; column += FourDots.Count)
            {
                FourDots.Of(own, columns.AsSpan((column * size) + row), size, products.AsSpan(column));
            }

            rows[row] = products[..(row + 1)];
        }

        return rows;
    }

    // Fills four rows of L up to the column of the first one's diagonal, which it returns.
    [MethodImpl(Lanes.Hot)]
    private int FactorFourRows(ReadOnlySpan<double> matrix, int first)
    {
        Span<double> rows = _lower.AsSpan(first * size, FourDots.Count * size);
        Span<double> products = stackalloc double[FourDots.Count];
        for (int column = 0; column < first; column++)
        {
            double diagonal = _lower[(column * size) + column];
            FourDots.Of(_lower.AsSpan(column * size, column), rows, size, products);
            for (int offset = 0; offset < FourDots.Count; offset++)
            {
                double rest = matrix[((first + offset) * size) + column] - products[offset];
                rows[(offset * size) + column] = diagonal == 0 ? 0 : rest / diagonal;
            }
        }

        return first;
    }

    // The columns of L⁻¹ end to end, solved four at a time, and then zeros to fill the last four.
    [MethodImpl(Lanes.Hot)]
    private double[] InverseColumns()
    {
        double[] columns = new double[(size + FourDots.Count) * size];
        Span<double> products = stackalloc double[FourDots.Count];
        for (int first = 0; first < size; first += FourDots.Count)
        {
            for (int row = first; row < size; row++)
            {
                ReadOnlySpan<double> lower = _lower.AsSpan(row * size, row + 1);
                FourDots.Of(lower[first..row], columns.AsSpan((first * size) + first), size, products);
                for (int offset = 0; offset < FourDots.Count; offset++)
                {
                    double rest = (row == first + offset ? 1 : 0) - products[offset];
                    columns[((first + offset) * size) + row] = lower[row] == 0 ? 0 : rest / lower[row];
                }
            }
        }

        return columns;
    }

    [MethodImpl(Lanes.Inline)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length >= FewestVectorized)
        {
            return Vectors.Dot(left, right);
        }

        double sum = 0;
        for (int index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }
}
