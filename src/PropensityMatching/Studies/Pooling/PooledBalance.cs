namespace PropensityMatching;

/// <summary>
/// Balance averaged over completed data sets. Differences keep their sign, since imbalance that goes one way in some
/// data sets and the other way in the rest also cancels in the pooled effect.
/// </summary>
internal static class PooledBalance
{
    public static BalanceTable Of(BalanceTable[] tables) =>
        CombinedBalance.Of(tables, Mean, rows => rows.Average(row => row.Denominator));

    private static BalanceMeasures Mean(BalanceMeasures[] measures) =>
        new()
        {
            TreatedMean = measures.Average(one => one.TreatedMean),
            ControlMean = measures.Average(one => one.ControlMean),
            StandardizedDifference = measures.Average(one => one.StandardizedDifference),
            VarianceRatio = measures.Average(one => one.VarianceRatio),
            KolmogorovSmirnov = measures.Average(one => one.KolmogorovSmirnov),
        };
}
