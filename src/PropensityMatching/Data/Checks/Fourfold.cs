namespace PropensityMatching;

/// <summary>How often something occurs among some rows, and among the others.</summary>
/// <param name="Cases">The rows of the group in which it occurs.</param>
/// <param name="Rows">All rows of the group.</param>
/// <param name="OtherCases">The other rows in which it occurs.</param>
/// <param name="OtherRows">All other rows.</param>
internal readonly record struct Fourfold(double Cases, double Rows, double OtherCases, double OtherRows)
{
    public double Share => Cases / Rows;

    public double OtherShare => OtherCases / OtherRows;

    /// <summary>The log odds ratio, with a half added to each cell.</summary>
    public double LogOddsRatio =>
        Math.Log((Cases + 0.5) / (Rows - Cases + 0.5)) - Math.Log((OtherCases + 0.5) / (OtherRows - OtherCases + 0.5));

    /// <summary>Of the likelihood ratio test that the shares are equal. Pearson's overstates rare cases.</summary>
    public double PValue
    {
        get
        {
            double apart = LogLikelihood(Cases, Rows) + LogLikelihood(OtherCases, OtherRows);
            double statistic = 2 * (apart - LogLikelihood(Cases + OtherCases, Rows + OtherRows));
            return statistic > 0 ? Distributions.ChiSquareUpperTail(statistic, 1) : 1;
        }
    }

    private static double LogLikelihood(double cases, double rows)
    {
        double Term(double count) => count > 0 ? count * Math.Log(count / rows) : 0;
        return Term(cases) + Term(rows - cases);
    }
}
