namespace PropensityMatching;

/// <summary>
/// A fitted logistic model, laid out for the refits of <see cref="NearbyLogistic"/>, which only read it. Its columns
/// are z = L⁻¹x √W, with LLᵀ the information and W the total weight. They are uncorrelated and of about unit size, so
/// that single precision loses no more digits on a model of nearly collinear columns than on any other.
/// </summary>
internal sealed class WhitenedLogistic
{
    private const int Rows = Regressors.TileRows;

    // Fewer rows are quick to refit as they are, and more values would take over 256 MB.
    private const int FewestRows = 4096;
    private const long MostValues = 1 << 26;

    private readonly float[] _tiles;

    public WhitenedLogistic(BinaryRegression fit, double[] response, double[] weights)
    {
        Regressors regressors = fit.Rows.Regressors;
        Fit = fit;
        TileCount = regressors.TileCount;
        double total = Vectors.Sum(weights);
        RootOfWeight = Math.Sqrt(total);
        MeanWeight = total / weights.Length;

        var pass = new RowPass(regressors, Execution.Serial);
        Probabilities = Arrays.Uninitialized<double>(weights.Length);
        Residuals = Arrays.Uninitialized<double>(weights.Length);
        pass.Predict(fit.Coefficients, Residuals, (fit.Family, Probabilities));
        Vectors.AddMultiple(response, -1, Probabilities, Residuals);
        Vectors.Multiply(Residuals, weights, Residuals);
        pass.SumMoments(Residuals, null);
        Gradient = [.. pass.Gradient];

        _tiles = Arrays.Uninitialized<float>(TileCount * TileSize);
        Whiten(regressors);
    }

    public BinaryRegression Fit { get; }

    public int TileCount { get; }

    public double RootOfWeight { get; }

    public double MeanWeight { get; }

    /// <summary>The fitted probabilities p₀.</summary>
    public double[] Probabilities { get; }

    /// <summary>r₀ = w(y − p₀).</summary>
    public double[] Residuals { get; }

    /// <summary>Σ r₀x, which is zero but for what the solver left.</summary>
    public double[] Gradient { get; }

    /// <summary>The constant that the intercept's column has become.</summary>
    public float Intercept => _tiles[0];

    private int TileSize => Fit.Coefficients.Length * Rows;

    public static bool Suits(BinaryRegression fit)
    {
        Regressors regressors = fit.Rows.Regressors;
        return fit.Family == BinaryFamily.Logistic
            && fit.Divergence.IsEmpty
            && regressors is StandardizedColumns { RowCount: >= FewestRows }
            && (long)regressors.RowCount * regressors.ColumnCount <= MostValues;
    }

    public ReadOnlySpan<float> Tile(int index) => _tiles.AsSpan(index * TileSize, TileSize);

    private void Whiten(Regressors regressors)
    {
        double[][] directions = Fit.Information.WhiteningRows();
        double[] scratch = regressors.NewScratch();
        double[] values = new double[Rows];
        for (int index = 0; index < TileCount; index++)
        {
            ReadOnlySpan<double> tile = regressors.Tile(index, scratch);
            for (int column = 0; column < directions.Length; column++)
            {
                TileKernels.Combine(tile, directions[column].AsSpan(0, column + 1), values);
                Vectors.Narrow(values, RootOfWeight, _tiles.AsSpan((index * TileSize) + (column * Rows), Rows));
            }
        }
    }
}
