namespace PropensityMatching;

/// <summary>Each covariate's worst balance over the pairs of arms.</summary>
internal static class LargestImbalance
{
    public static BalanceTable Of(BalanceTable[] tables)
    {
        IEnumerable<CovariateBalance> covariates =
            from row in tables.SelectMany(table => table.Covariates)
            group row by row.Name into rows
            select new CovariateBalance(
                rows.Key, Worst([.. rows.Select(row => row.Before)]), Worst([.. rows.Select(row => row.After)]))
            {
                Label = rows.First().Label,
                Denominator = rows.MaxBy(row => Math.Abs(row.After.StandardizedDifference))!.Denominator,
            };
        return new BalanceTable([.. covariates], tables[0].Denominator);
    }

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
