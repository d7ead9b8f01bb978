namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.DoubleScore"/>.</summary>
public sealed class DoubleScoreAdjustment : ReplacementMatching<DoubleScoreAdjustment>
{
    internal DoubleScoreAdjustment(int matches)
        : base(AdjustmentKind.DoubleScore, ModelNeed.AtLeastOne, ModelNeed.AtLeastOne, matches)
    {
    }

    /// <summary>
    /// Adds covariates to the scores, each standardized like them, so that matches agree on them too.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    public DoubleScoreAdjustment WithCovariates(string formula) =>
        With<DoubleScoreAdjustment>(copy => copy.Covariates = Formula.Parse(formula));

    private protected override double[][] Variables(WeightedSample sample, int arm) =>
    [
        .. sample.Propensity.Concat(sample.Prognostic[arm]).Select(fit => fit.Scores),
        .. Covariates is null ? [] : sample.Cohort.DesignOf(Covariates).Columns,
    ];

    private protected override IEnumerable<string?> Describe() =>
    [
        DescribeMatching("on the propensity and prognostic scores"),
        Covariates is null ? null : $"with covariates {Covariates.Text}",
        DescribeExact(),
    ];
}
