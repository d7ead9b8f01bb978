namespace PropensityMatching;

/// <summary>
/// The terms whose sum is the first-order error of a measure's values, made as they are asked for. Only the last of
/// each arm is kept, so that memory does not grow with the number of quantiles or times.
/// </summary>
/// <param name="measure">The evaluated measure.</param>
/// <param name="termsOf">Makes the terms of one value, by row or by unit.</param>
internal sealed class ErrorTerms(EffectMeasure measure, Func<int, double[]> termsOf)
{
    private readonly int[] _keptValues = [-1, -1];
    private readonly double[][] _keptTerms = [[], []];

    /// <summary>A contrast's terms, by the delta method. Do not write to them.</summary>
    public double[] Of(Contrast contrast)
    {
        lock (_keptValues)
        {
            return contrast.Combine(OfValue, measure.Values);
        }
    }

    private double[] OfValue(int value)
    {
        int arm = value % 2;
        if (_keptValues[arm] != value)
        {
            _keptTerms[arm] = termsOf(value);
            _keptValues[arm] = value;
        }

        return _keptTerms[arm];
    }
}
