namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.DoubleScore"/>.</summary>
public sealed class DoubleScoreAdjustment : ReplacementMatching<DoubleScoreAdjustment>
{
    private static readonly AdjustmentTraits Declared = new(nameof(DoubleScore))
    {
        Propensity = ModelNeed.AtLeastOne,
        Prognostic = ModelNeed.AtLeastOne,
        Averaging = Averaging.BiasCorrected,
        CorrectsSurvival = false,
        Reference = Citations.YangZhang,
    };

    internal DoubleScoreAdjustment(int matches)
        : base(Declared, matches)
    {
    }

    /// <summary>
    /// Adds covariates to the scores, each standardized like them, so that matches agree on them too. A second call
    /// replaces the first.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    public DoubleScoreAdjustment WithCovariates(string formula) =>
        With<DoubleScoreAdjustment>(copy => copy.Covariates = Formula.Parse(formula));

    // The covariates come first, so that a regression drops a score that they explain, and not whichever is last.
    internal override double[][] MatchingVariables(Cohort cohort, ScoreSet scores, int arm) =>
        [.. Covariates is null ? [] : cohort.DesignOf(Covariates).Columns, .. ScoresOf(scores, arm)];

    private protected override double[][] Coordinates(Cohort cohort, ScoreSet scores, int arm) =>
        [.. ScoresOf(scores, arm), .. Covariates is null ? [] : CoordinatesOf(cohort.DesignOf(Covariates).Matrix)];

    private protected override Options Declare(StoredSetting stored) =>
        DeclareMatching(stored).Text(nameof(Covariates), Covariates?.Text, (old, terms) => old.WithCovariates(terms));

    private protected override IEnumerable<string?> Describe() =>
    [
        DescribeMatching("on the propensity and prognostic scores"),
        Covariates is null ? null : $"with covariates {Covariates.Text}",
        DescribeExact(),
    ];

    private static IEnumerable<double[]> ScoresOf(ScoreSet scores, int arm) =>
        scores.Propensity.Select(fit => fit.For(arm)).Concat(scores.Prognostic[arm]).Select(fit => fit.Scores);

    // A factor of two levels counts once, like a 0/1 column. Either of its indicators gives the same distances.
    private static IEnumerable<double[]> CoordinatesOf(DesignMatrix matrix)
    {
        bool IsOneColumn(int term) =>
            matrix.Fitted.Formula.Products[term].Length == 1
            && matrix.AllColumns.Count(column => column.Term == term) == 1;
        return matrix.Coordinates
            .GroupBy(column => column.Term)
            .SelectMany(term => IsOneColumn(term.Key) ? term.TakeLast(1) : term)
            .Select(column => column.Dense);
    }
}
