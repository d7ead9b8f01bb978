namespace PropensityMatching;

internal sealed partial class Inference
{
    /// <summary>The correlation of two contrasts' estimates; NaN if they were not replicated together.</summary>
    public double CorrelationOf(Contrast first, Contrast second)
    {
        Spread one = SpreadOf(first);
        Spread other = SpreadOf(second);
        return one.Run != other.Run ? double.NaN
            : one.Deviations is null ? CovarianceFromVariances(first, second) / Math.Sqrt(one.Variance * other.Variance)
            : Spread.Correlation(one.Deviations(), other.Deviations!());
    }

    // For an engine that gives only variances: Cov(a, b) = (Var a + Var b − Var(a − b)) / 2, and the delta method.
    private double CovarianceFromVariances(Contrast first, Contrast second)
    {
        double VarianceOf(int value, int? less = null) => SpreadOf(new Contrast(value, less)).Variance;
        double OfValues(int a, int b) =>
            a == b ? VarianceOf(a) : (VarianceOf(a) + VarianceOf(b) - VarianceOf(a, b)) / 2;

        double[] slopes = first.Gradient(job.Measure.Values);
        double[] otherSlopes = second.Gradient(job.Measure.Values);
        IEnumerable<double> terms =
            from a in Enumerable.Range(0, slopes.Length)
            from b in Enumerable.Range(0, slopes.Length)
            where slopes[a] != 0 && otherSlopes[b] != 0
            select slopes[a] * otherSlopes[b] * OfValues(a, b);
        return terms.Sum();
    }
}
