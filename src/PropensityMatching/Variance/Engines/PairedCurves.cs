namespace PropensityMatching;

/// <summary>The variances of paired restricted means that Lin, Ni and Lu use, extended to 1:k sets.</summary>
internal static class PairedCurves
{
    private const double LeastShareOfGreenwood = 0.8;

    /// <summary>Murray's double sum, which factorises into one term for each matched set.</summary>
    public static Uncertainty Murray(VarianceJob job)
    {
        double[][] murray = Totals(job, murrayForm: true), exact = Totals(job, murrayForm: false);
        if (murray.Sum(Sandwich.SumOfSquares) < LeastShareOfGreenwood * exact.Sum(Sandwich.SumOfSquares))
        {
            job.Doubt(
                "Murray's variance assumes that few rows fail at once, and here it is more than 20% below Greenwood's. "
                + "Use VarianceMethod.Asymptotic or VarianceMethod.Hosmer.");
        }

        return contrast => new Spread(Sandwich.SumOfSquares(contrast.Combine(murray, job.Measure.Values)));
    }

    /// <summary>
    /// Greenwood's variance of each arm times m / (m − 1) for its m events, with Murray's covariance.
    /// </summary>
    public static Uncertainty Hosmer(VarianceJob job)
    {
        var measure = (RestrictedMeanMeasure)job.Measure;
        double[][] murray = Totals(job, murrayForm: true), exact = Totals(job, murrayForm: false);
        double covariance = Vectors.Dot(murray[0], murray[1]);
        double[] variances = [.. exact.Select((terms, arm) =>
            Sandwich.SumOfSquares(terms) * (1 + (1.0 / Math.Max(1, measure.CountEvents(arm) - 1))))];
        return contrast =>
        {
            double[] slopes = contrast.Gradient(measure.Values);
            return new Spread(
                (slopes[0] * slopes[0] * variances[0])
                + (slopes[1] * slopes[1] * variances[1])
                + (2 * slopes[0] * slopes[1] * covariance));
        };
    }

    private static double[][] Totals(VarianceJob job, bool murrayForm) => Sandwich.BySet(
        job.Sample,
        Array.ConvertAll(
            ((RestrictedMeanMeasure)job.Measure).Linearize(murrayForm),
            influence => Sandwich.Weighted(job.Sample, influence)));
}
