namespace PropensityMatching;

/// <summary>Each covariate's worst balance over the pairs of arms.</summary>
internal static class LargestImbalance
{
    public static BalanceTable Of(BalanceTable[] tables) => CombinedBalance.Of(
        tables, Worst, rows => rows.MaxBy(row => Math.Abs(row.After.StandardizedDifference))!.Denominator);

    private static BalanceMeasures Worst(BalanceMeasures[] pairs)
    {
        BalanceMeasures worst = pairs.MaxBy(pair => Math.Abs(pair.StandardizedDifference))!;
        return new BalanceMeasures
        {
            TreatedMean = Math.Max(worst.TreatedMean, worst.ControlMean),
            ControlMean = Math.Min(worst.TreatedMean, worst.ControlMean),
            StandardizedDifference = Math.Abs(worst.StandardizedDifference),
            VarianceRatio = pairs.Max(pair => Math.Max(pair.VarianceRatio, 1 / pair.VarianceRatio)),
            KolmogorovSmirnov = pairs.Max(pair => pair.KolmogorovSmirnov),
        };
    }
}
