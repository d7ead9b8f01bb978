namespace PropensityMatching;

/// <summary>The options shared by the kinds of matching with replacement.</summary>
/// <typeparam name="TSelf">The kind of matching, which each option returns.</typeparam>
public abstract class ReplacementMatching<TSelf> : Adjustment
    where TSelf : ReplacementMatching<TSelf>
{
    private readonly AdjustmentTraits _declared;

    private protected ReplacementMatching(AdjustmentTraits traits, int matches)
        : base(traits with { Comparison = ArmComparison.ReusedDonors, ServesManyArms = true })
    {
        _declared = traits;
        MatchCount = Require.Between(matches, 1, 1_000_000);
    }

    internal sealed override int RequestedMatches => MatchCount;

    private protected int MatchCount { get; private set; }

    /// <summary>Matches only rows that agree on these columns. A second call replaces the first.</summary>
    public TSelf WithExact(params string[] columns) =>
        With<TSelf>(copy => copy.ExactColumns = Require.Columns(columns));

    /// <summary>
    /// Matches only rows that differ by at most <paramref name="width"/> in a column. Call it once for each column: a
    /// second call for the same one replaces the first.
    /// </summary>
    /// <param name="column">A column of numbers or dates. It need not be in any model.</param>
    /// <param name="width">The largest difference allowed, in the column's own unit, or for dates in days.</param>
    /// <remarks>Rows left without a match are dropped with a warning, since that changes the estimand.</remarks>
    public TSelf WithCovariateCaliper(string column, double width) => AddCaliper<TSelf>(column, width);

    /// <summary>
    /// Corrects for the distance between matches, by regression on a polynomial in the matching variables. Unless this
    /// is called, covariate matching is corrected with degree 1; double score and prognostic score matching with degree
    /// 2, for means and quantiles only; and matching on the propensity score alone not at all.
    /// </summary>
    /// <param name="degree">The degree of the polynomial, from 1 to 6.</param>
    public TSelf WithBiasCorrection(int degree) =>
        With<TSelf>(copy => copy.Traits = Traits with
        {
            Averaging = Averaging.BiasCorrected,
            CorrectsSurvival = true,
            CorrectionDegree = Require.Between(degree, 1, 6),
        });

    /// <summary>Gives the plain matching estimate.</summary>
    public TSelf WithoutBiasCorrection() =>
        With<TSelf>(copy => copy.Traits = Traits with
        {
            Averaging = Averaging.Normalized,
            CorrectionDegree = _declared.CorrectionDegree,
        });

    /// <summary>
    /// Chooses the number of matches from the data, from the stated one up: that with the least estimated mean squared
    /// error of the main effect, among those whose estimated bias is under a third of their standard error. The choice
    /// reads the outcome, so <see cref="Study.Adjust(StudyData)"/> refuses it. Its grounds are in
    /// <see cref="MatchSummary.Candidates"/>.
    /// </summary>
    /// <param name="most">The most matches to try.</param>
    public TSelf WithChosenMatches(int most) =>
        With<TSelf>(copy => copy.MostMatchesToTry = Require.Between(most, MatchCount + 1, 1_000_000));

    internal sealed override Adjustment Settled(int matches, MatchCandidate[] tried) =>
        With<TSelf>(copy => (copy.MatchCount, copy.MostMatchesToTry, copy.TriedMatches) = (matches, null, tried));

    internal sealed override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores)
    {
        if (MostMatchesToTry is not null)
        {
            throw new InvalidOperationException(
                "WithChosenMatches reads one outcome, so it serves only an estimator's Fit to the data. State the "
                + "number of matches, or take the sample from that result.");
        }

        for (int arm = 0; arm < 2; arm++)
        {
            if (sample.Settings.Imputes(arm) && sample.Cohort.ArmCounts[arm] < MatchCount)
            {
                throw new StudyDataException(
                    $"Each row needs {Phrases.Count(MatchCount)} matches, but the {sample.Cohort.Describe(arm)} arm of "
                        + $"'{sample.Settings.Treatment}' has only {Phrases.Count(sample.Cohort.ArmCounts[arm])} "
                        + "donors. Ask for fewer matches.",
                    sample.Settings.Treatment);
            }
        }

        return new MatchWeigher(sample, scores, ExactStrata.Of(sample.Cohort), PrepareMatching);
    }

    /// <summary>The columns in which distance is measured when this arm donates, before they are scaled.</summary>
    private protected virtual double[][] Coordinates(Cohort cohort, ScoreSet scores, int arm) =>
        MatchingVariables(cohort, scores, arm);

    /// <summary>
    /// Returns the matches in which a given arm donates. By default: nearest in the standardized coordinates.
    /// </summary>
    private protected virtual Func<int, Matches> PrepareMatching(
        SampleWeights sample, ScoreSet scores, MatchUnits units) =>
        arm =>
        {
            double[][] standardized = Array.ConvertAll(
                Coordinates(sample.Cohort, scores, arm), values => Standardization.Apply(units.Pick(values)));
            return Nearest(units.InSpace(standardized), arm, double.PositiveInfinity, sample.Execution);
        };

    private protected Matches Nearest(MatchingSpace space, int donorArm, double caliper, Execution execution) =>
        SpatialNeighbors.Match(space, treatedReceive: donorArm == Cohort.Control, MatchCount, caliper, execution);

    private protected override Options Declare(StoredSetting stored) => DeclareMatching(stored);

    // A default correction is left unsaid, since a stated one also serves the survival effects.
    private protected Options<TSelf> DeclareMatching(StoredSetting stored)
    {
        bool isCorrected = Traits.Averaging == Averaging.BiasCorrected;
        return DeclareRestrictions<TSelf>(stored)
            .Given(nameof(Matches), MatchCount)
            .Whole("ChosenMatches", MostMatchesToTry, (old, most) => old.WithChosenMatches(most))
            .Whole(
                "BiasCorrection",
                isCorrected && Traits.CorrectsSurvival ? Traits.CorrectionDegree : null,
                (old, degree) => old.WithBiasCorrection(degree))
            .Flag(
                nameof(WithoutBiasCorrection),
                !isCorrected && _declared.Averaging == Averaging.BiasCorrected,
                old => old.WithoutBiasCorrection());
    }

    private protected string DescribeMatching(string variables) =>
        $"1:{MatchCount} matching with replacement {variables}{DescribeCovariateCalipers()}"
        + (MostMatchesToTry is int most ? $", or up to 1:{most} as the data choose" : "")
        + (TriedMatches is [var first, .., var last]
            ? $", chosen among {first.Matches} to {last.Matches} matches by the estimated mean squared error"
            : "");
}
