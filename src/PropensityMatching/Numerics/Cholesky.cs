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
        for (int row = 0; row < size; row++)
        {
            Span<double> current = _lower.AsSpan(row * size, row + 1);
            for (int column = 0; column < row; column++)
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

    /// <summary>The rows of L⁻¹: the combinations of the columns that are uncorrelated and of unit size.</summary>
    public double[][] WhiteningRows()
    {
        double[][] rows = Vectors.Zeros(size, size);
        double[] values = new double[size];
        for (int column = 0; column < size; column++)
        {
            InvertColumn(column, values);
            for (int row = column; row < size; row++)
            {
                rows[row][column] = values[row];
            }
        }

        return rows;
    }

    /// <summary>The rows of A⁻¹ = L⁻ᵀL⁻¹, valid in their lower triangle.</summary>
    public double[][] Inverse()
    {
        // Row j holds column j of L⁻¹ from its diagonal on, and takes row j of the inverse up to the diagonal.
        double[][] rows = Vectors.Zeros(size, size);
        for (int column = 0; column < size; column++)
        {
            InvertColumn(column, rows[column]);
        }

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                rows[row][column] = Dot(rows[row].AsSpan(row), rows[column].AsSpan(row));
            }
        }

        return rows;
    }

    // Writes a column of L⁻¹ from its diagonal on; above that it is zero.
    [MethodImpl(Lanes.Hot)]
    private void InvertColumn(int column, Span<double> values)
    {
        for (int row = column; row < size; row++)
        {
            ReadOnlySpan<double> lower = _lower.AsSpan(row * size, row + 1);
            double rest = row == column ? 1 : -Dot(values[column..row], lower[column..]);
            values[row] = lower[row] == 0 ? 0 : rest / lower[row];
        }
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
