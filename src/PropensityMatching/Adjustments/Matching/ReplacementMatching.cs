namespace PropensityMatching;

/// <summary>The options shared by the kinds of matching with replacement.</summary>
/// <typeparam name="TSelf">The kind of matching, which each option returns.</typeparam>
public abstract class ReplacementMatching<TSelf> : Adjustment
    where TSelf : ReplacementMatching<TSelf>
{
    private readonly int _defaultDegree;

    private protected ReplacementMatching(AdjustmentTraits traits, int matches)
        : base(traits with { Comparison = ArmComparison.ReusedDonors })
    {
        _defaultDegree = traits.CorrectionDegree;
        MatchCount = Require.Between(matches, 1, 1_000_000);
    }

    private protected int MatchCount { get; }

    /// <summary>Matches only rows that agree on these columns.</summary>
    public TSelf WithExact(params string[] columns) =>
        With<TSelf>(copy => copy.ExactColumns = Require.Columns(columns));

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
            CorrectionDegree = _defaultDegree,
        });

    internal sealed override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (sample.Settings.Imputes(arm) && sample.Cohort.ArmCounts[arm] < MatchCount)
            {
                throw new StudyDataException(
                    $"Each row needs {Phrases.Count(MatchCount)} matches, but the {Cohort.NameOf(arm)} arm of "
                        + $"'{sample.Settings.Treatment}' has only {Phrases.Count(sample.Cohort.ArmCounts[arm])} "
                        + "donors. Ask for fewer matches.",
                    sample.Settings.Treatment);
            }
        }

        return new MatchWeigher(sample, scores, ExactStrata.Of(sample.Cohort), PrepareMatching);
    }

    /// <summary>
    /// Returns the matches in which a given arm donates. By default: nearest in the standardized variables.
    /// </summary>
    private protected virtual Func<int, Matches> PrepareMatching(SampleWeights sample, ScoreSet scores, MatchUnits units) =>
        arm =>
            InSpace(
                sample,
                units,
                arm,
                Array.ConvertAll(
                MatchingVariables(sample.Cohort, scores, arm),
                values => Standardization.Apply(units.Pick(values))),
                double.PositiveInfinity);

    private protected Matches InSpace(
        SampleWeights sample,
        MatchUnits units,
        int donorArm,
        double[][] coordinates,
        double caliper) =>
        SpatialNeighbors.Match(
            coordinates,
            units.Treated,
            units.Strata,
            donorArm == Cohort.Control,
            MatchCount,
            caliper,
            sample.Execution);

    private protected string DescribeMatching(string variables) =>
        $"1:{MatchCount} matching with replacement {variables}";
}
