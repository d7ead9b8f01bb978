namespace PropensityMatching;

/// <summary>
/// Columns that span the same models as the given ones, and that a Cholesky factor can tell apart. A column that
/// earlier ones nearly explain, as they do year³, is replaced by its residual on them, computed row by row: the sums of
/// squares have too few digits to hold it. A column whose residual is only rounding is collinear, and gets scale zero.
/// </summary>
internal sealed class Conditioning
{
    // A column is examined when less than this share of its sum of squares is its own.
    private const double ExaminedShare = 1e-6;

    // A residual below this share of the values that it is a difference of is the arithmetic's own error.
    private const double ArithmeticNoise = 1e-13;

    // Only below this share of the standard deviation is a residual put down to the digits that a file kept.
    private const double LargestRecordingNoise = 3.2e-6;

    // Each round of projection gains as many digits as the factor has.
    private const int Rounds = 3;
    private const int FewestSampledTiles = 16;
    private const int LongestStride = 64;

    private readonly double[][] _given;

    // For a regressor that was replaced, what it is in terms of the intercept and the standardized given columns.
    private readonly Dictionary<int, double[]> _replaced = [];

    private Conditioning(double[][] columns, Standardization[] standardizations, int rowCount)
    {
        _given = columns;
        Originals = standardizations;
        Columns = [.. columns];
        Standardizations = [.. standardizations];
        RowCount = rowCount;
    }

    public int RowCount { get; }

    /// <summary>The given columns, with residuals in place of some. Column j is regressor j + 1.</summary>
    public double[][] Columns { get; }

    public Standardization[] Standardizations { get; }

    /// <summary>The standardization of each given column.</summary>
    public Standardization[] Originals { get; }

    public static Conditioning Of(double[][] columns, int rowCount, Execution execution)
    {
        var standardizations = new Standardization[columns.Length];
        execution.ForRows(rowCount).For(
            columns.Length, (column, _) => standardizations[column] = Standardization.Of(columns[column]));
        var conditioning = new Conditioning(columns, standardizations, rowCount);
        if (columns.Length > 1)
        {
            conditioning.Examine(execution.ForRows(rowCount));
        }

        return conditioning;
    }

    /// <summary>Restates a combination of the given columns' coefficients as one of the regressors'.</summary>
    public double[] OnRegressors(double[] combination)
    {
        double[] restated = [.. combination];
        foreach ((int regressor, double[] makeup) in _replaced)
        {
            restated[regressor] = Vectors.Dot(combination, makeup);
        }

        return restated;
    }

    private void Examine(Execution execution)
    {
        RowPass pass = NewPass(execution);

        // What a column has of its own in some rows, it has in all. So a sample of the tiles clears most designs.
        pass.Stride = Math.Clamp(pass.Regressors.TileCount / FewestSampledTiles, 1, LongestStride);
        Cholesky factor = Factor(pass);
        bool IsSuspect(int regressor) => factor.IsSkipped(regressor) && Standardizations[regressor - 1].Scale != 0;
        if (pass.Stride > 1 && Enumerable.Range(1, Columns.Length).Any(IsSuspect))
        {
            pass.Stride = 1;
            factor = Factor(pass);
        }

        for (int regressor = 1; regressor <= Columns.Length; regressor++)
        {
            // A pass is made anew for each, since one that is read often keeps its tiles.
            if (IsSuspect(regressor) && Replace(regressor, NewPass(execution), factor))
            {
                factor = Factor(NewPass(execution));
            }
        }
    }

    private RowPass NewPass(Execution execution) => new(new StandardizedColumns(this), execution);

    private Cholesky Factor(RowPass pass)
    {
        pass.SumMoments(RowPass.AllOnes, RowPass.AllOnes);
        var factor = new Cholesky(Columns.Length + 1);
        factor.Factor(pass.Curvature, Vectors.Filled(factor.Size, RowCount * ExaminedShare / Cholesky.RankTolerance));
        return factor;
    }

    // Returns false if the column proves collinear, which leaves the factor as it is.
    private bool Replace(int regressor, RowPass pass, Cholesky factor)
    {
        double[] residual = Standardization.Apply(Columns[regressor - 1]);
        double[] makeup = new double[factor.Size];
        makeup[regressor] = 1;
        double[] explained = Arrays.Uninitialized<double>(RowCount);
        double[] slopes = new double[factor.Size];
        double size = 1;
        for (int round = 0; round < Rounds && size > ArithmeticNoise; round++)
        {
            pass.SumMoments(residual, null);
            pass.Gradient[..regressor].CopyTo(slopes);
            factor.Solve(slopes.AsSpan(0, regressor));
            pass.Predict(slopes, explained);
            Vectors.AddMultiple(residual, -1, explained, residual);
            Vectors.AddMultiple(makeup, -1, OnGiven(slopes), makeup);
            size = Math.Sqrt(Vectors.Dot(residual, residual) / RowCount);
        }

        if (IsRounding(size, makeup))
        {
            Standardizations[regressor - 1] = Standardizations[regressor - 1] with { Scale = 0 };
            _replaced[regressor] = new double[factor.Size];
            return false;
        }

        Columns[regressor - 1] = residual;
        Standardizations[regressor - 1] = new Standardization(0, 1 / size);
        Vectors.Rescale(makeup, 0, 1 / size, makeup);
        _replaced[regressor] = makeup;
        return true;
    }

    // A sum of regressors as a sum of the standardized given columns.
    private double[] OnGiven(double[] slopes)
    {
        double[] sum = [.. slopes.Select((slope, regressor) => _replaced.ContainsKey(regressor) ? 0 : slope)];
        foreach ((int regressor, double[] makeup) in _replaced)
        {
            Vectors.AddMultiple(sum, slopes[regressor], makeup, sum);
        }

        return sum;
    }

    // Of columns that are copies of each other in other units, the one with the finest digits is the one that was
    // rounded. A power of a short number keeps all its digits, so its residual stands far above them.
    private bool IsRounding(double size, double[] makeup)
    {
        double magnitude = 0;
        double finestDigit = double.PositiveInfinity;
        for (int column = 0; column < _given.Length; column++)
        {
            double part = Math.Abs(makeup[column + 1]);
            magnitude += part * (1 + Math.Abs(Originals[column].Centre * Originals[column].Scale));
            if (size < LargestRecordingNoise && part > 0.01 && LastDigit.Of(_given[column]) is double digit)
            {
                finestDigit = Math.Min(finestDigit, part * Originals[column].Scale * digit);
            }
        }

        return size <= ArithmeticNoise * magnitude || (double.IsFinite(finestDigit) && size <= 2 * finestDigit);
    }
}
