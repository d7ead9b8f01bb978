namespace PropensityMatching;

internal static class Whitening
{
    /// <summary>Uncorrelated combinations of unit variance, in which Euclidean distance is Mahalanobis's.</summary>
    public static double[][] Of(double[][] columns, Execution execution)
    {
        int rows = columns[0].Length;
        var pass = new RowPass(new StandardizedColumns(columns, rows, execution), execution);
        double[] shares = Vectors.Filled(rows, 1.0 / (rows - 1));
        pass.SumMoments(shares, shares);
        var covariance = new Cholesky(columns.Length + 1);
        covariance.Factor(pass.Curvature);

        double[][] coordinates = Vectors.Zeros(columns.Length, rows);

        // The first combination is the intercept.
        double[][] combinations = covariance.WhiteningRows();
        for (int column = 0; column < columns.Length; column++)
        {
            pass.Predict(combinations[column + 1], coordinates[column]);
        }

        return coordinates;
    }
}
