namespace PropensityMatching;

/// <summary>What a variance engine has learnt, as a function that gives the spread of any contrast.</summary>
internal delegate Spread Uncertainty(Contrast contrast);

/// <summary>The sampling variation of one contrast.</summary>
internal sealed record Spread(
    double Variance, double DegreesOfFreedom = double.PositiveInfinity, double[]? Replicates = null)
{
    /// <summary>
    /// Makes one deviation for each independent unit or replicate. Their squares sum to the variance, but for any
    /// small-sample factor, and their products with another contrast's sum to the covariance. Null for an engine that
    /// is no sum of squares. The array may be the engine's own, so do not write to it.
    /// </summary>
    public Func<double[]>? Deviations { get; init; }

    /// <summary>The replicates behind it, if any. Only deviations from one run can be multiplied.</summary>
    public object? Run { get; init; }

    /// <summary>The correlation of two estimates, from their deviations.</summary>
    public static double Correlation(double[] first, double[] second) =>
        Vectors.Dot(first, second) / Math.Sqrt(Vectors.Dot(first, first)) / Math.Sqrt(Vectors.Dot(second, second));

    /// <summary>The spread whose variance is the sum of the squared deviations.</summary>
    public static Spread Of(Func<double[]> deviations, double degreesOfFreedom = double.PositiveInfinity)
    {
        double[] values = deviations();
        return new Spread(Vectors.Dot(values, values), degreesOfFreedom) { Deviations = deviations };
    }
}
