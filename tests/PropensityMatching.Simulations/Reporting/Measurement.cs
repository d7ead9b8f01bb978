namespace PropensityMatching.Simulations;

/// <summary>One of our figures, with what its Monte Carlo error needs.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Variance">Its Monte Carlo variance.</param>
/// <param name="VariancePerSample">The variance that a run of N samples would have, times N.</param>
internal readonly record struct Measurement(double Value, double Variance, double VariancePerSample)
{
    public double Error => Math.Sqrt(Variance);

    public static Measurement Bias(Tally tally) => Over(tally, tally.Bias, tally.Variance);

    public static Measurement PercentBias(Tally tally) => Bias(tally).Times(100 / tally.Truth);

    public static Measurement VarianceOfEstimates(Tally tally) =>
        Over(tally, tally.Variance, (tally.Kurtosis - 1) * Square(tally.Variance));

    public static Measurement StandardDeviation(Tally tally) =>
        Over(tally, Math.Sqrt(tally.Variance), (tally.Kurtosis - 1) * tally.Variance / 4);

    // The skewness of the estimates is taken as nil.
    public static Measurement MeanSquaredError(Tally tally) => Over(
        tally,
        tally.Variance + Square(tally.Bias),
        VarianceOfEstimates(tally).VariancePerSample + (4 * Square(tally.Bias) * tally.Variance));

    public static Measurement MeanVarianceEstimate(Tally tally) =>
        Over(tally, tally.MeanVarianceEstimate, Square(tally.SpreadOfVarianceEstimates));

    public static Measurement MeanStandardError(Tally tally) =>
        Over(tally, tally.MeanStandardError, Square(tally.SpreadOfStandardErrors));

    /// <summary>A share of the fits. Its spread is taken at the rate pooled with the paper's, as in a test.</summary>
    public static Measurement Share(Tally tally, double share, double published, int paperSamples)
    {
        double pooled = ((share * tally.Fits) + (published * paperSamples)) / (tally.Fits + paperSamples);
        return Over(tally, share, pooled * (1 - pooled));
    }

    public Measurement Times(double factor) =>
        new(Value * factor, Variance * Square(factor), VariancePerSample * Square(factor));

    /// <summary>By how many percent this exceeds another figure, taken as independent of it.</summary>
    public Measurement PercentAbove(Measurement other)
    {
        double ratio = Value / other.Value;
        Measurement own = Times(100 / other.Value);
        Measurement theirs = other.Times(100 * ratio / other.Value);
        return new(100 * (ratio - 1), own.Variance + theirs.Variance, own.VariancePerSample + theirs.VariancePerSample);
    }

    private static Measurement Over(Tally tally, double value, double variancePerSample) =>
        new(value, variancePerSample / tally.Fits, variancePerSample);

    private static double Square(double value) => value * value;
}
