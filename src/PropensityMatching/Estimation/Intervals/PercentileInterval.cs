namespace PropensityMatching;

/// <summary>Limits at the quantiles of an estimate's replicates.</summary>
internal sealed record PercentileInterval : Interval
{
    private readonly double[] _sorted;

    public PercentileInterval(double estimate, Spread spread)
        : base(estimate, Math.Sqrt(spread.Variance), spread.DegreesOfFreedom)
    {
        _sorted = [.. spread.Replicates!];
        Array.Sort(_sorted);
    }

    // R's default quantile: linear between the order statistics.
    public override double Limit(Side side, double tail)
    {
        double place = (side == Side.Lower ? tail : 1 - tail) * (_sorted.Length - 1);
        int below = Math.Min((int)place, _sorted.Length - 2);
        return _sorted[below] + ((place - below) * (_sorted[below + 1] - _sorted[below]));
    }

    // The estimate counts as one more replicate, so that no p-value is zero.
    public override double TailAtZero(Side side) =>
        (1.0 + _sorted.Count(value => (int)side * value >= 0)) / (1 + _sorted.Length);
}
