namespace PropensityMatching;

/// <summary>The variances of paired restricted means that Lin, Ni and Lu use, extended to 1:k sets.</summary>
internal sealed class PairedCurves
{
    private const double LeastShareOfGreenwood = 0.8;

    private readonly double[] _values;
    private readonly double[][] _murrayTotals = new double[2][];
    private readonly double[] _greenwood = new double[2];
    private readonly int[] _eventCounts = new int[2];

    private PairedCurves(EffectMeasure measure)
    {
        _values = measure.Values;
        for (int arm = 0; arm < 2; arm++)
        {
            PairedCurve curve = measure.PairedCurveOf(arm);
            Vectors.Multiply(curve.MurrayTerms, measure.Sample.Weights, curve.MurrayTerms);
            _murrayTotals[arm] = Sandwich.BySet(measure.Fit, curve.MurrayTerms);
            _greenwood[arm] = Sandwich.SumOfSquares(Sandwich.BySet(measure.Fit, Sandwich.FixedTerms(measure, arm)));
            _eventCounts[arm] = curve.EventCount;
        }
    }

    /// <summary>Murray's double sum, which factorises into one term for each matched set.</summary>
    public static Uncertainty Murray(VarianceJob job)
    {
        var curves = new PairedCurves(job.Measure);
        if (curves._murrayTotals.Sum(Sandwich.SumOfSquares) < LeastShareOfGreenwood * curves._greenwood.Sum())
        {
            job.Warn(
                "Murray's variance assumes that few rows fail at once, and here it is more than 20% below Greenwood's. "
                    + "Use VarianceMethod.Asymptotic or VarianceMethod.Hosmer.");
        }

        return contrast => Spread.Of(() => contrast.Combine(arm => curves._murrayTotals[arm], curves._values));
    }

    /// <summary>
    /// Greenwood's variance of each arm times m / (m − 1) for its m events, with Murray's covariance.
    /// </summary>
    public static Uncertainty Hosmer(VarianceJob job)
    {
        var curves = new PairedCurves(job.Measure);
        double covariance = Vectors.Dot(curves._murrayTotals[0], curves._murrayTotals[1]);
        return contrast =>
        {
            double[] slopes = contrast.Gradient(curves._values);
            return new Spread(
                (slopes[0] * slopes[0] * curves.HosmerVariance(0))
                    + (slopes[1] * slopes[1] * curves.HosmerVariance(1))
                    + (2 * slopes[0] * slopes[1] * covariance));
        };
    }

    private double HosmerVariance(int arm) => _greenwood[arm] * (1 + (1.0 / Math.Max(1, _eventCounts[arm] - 1)));
}
