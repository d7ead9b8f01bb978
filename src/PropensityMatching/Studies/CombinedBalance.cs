namespace PropensityMatching;

/// <summary>One balance table from several, with a row for each covariate that any of them has.</summary>
internal static class CombinedBalance
{
    /// <param name="tables">The tables, which share a kind of denominator.</param>
    /// <param name="combine">Makes one covariate's measures from those in each table.</param>
    /// <param name="denominatorOf">Makes its denominator from its rows.</param>
    public static BalanceTable Of(
        BalanceTable[] tables,
        Func<BalanceMeasures[], BalanceMeasures> combine,
        Func<IEnumerable<CovariateBalance>, double> denominatorOf)
    {
        IEnumerable<CovariateBalance> covariates =
            from row in tables.SelectMany(table => table.Covariates)
            group row by row.Name into rows
            select new CovariateBalance(
                rows.Key, combine([.. rows.Select(row => row.Before)]), combine([.. rows.Select(row => row.After)]))
            {
                Label = rows.First().Label,
                Denominator = denominatorOf(rows),
            };
        return new BalanceTable([.. covariates], tables[0].Denominator);
    }
}
