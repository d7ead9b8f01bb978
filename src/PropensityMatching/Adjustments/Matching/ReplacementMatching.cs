namespace PropensityMatching;

/// <summary>The options shared by the kinds of matching with replacement.</summary>
/// <typeparam name="TSelf">The kind of matching, which each option returns.</typeparam>
public abstract class ReplacementMatching<TSelf> : Adjustment, IReplacementMatching
    where TSelf : ReplacementMatching<TSelf>
{
    private bool? _correctsBias;
    private int? _degree;

    private protected ReplacementMatching(AdjustmentKind kind, ModelNeed propensity, ModelNeed prognostic, int matches)
        : base(kind, propensity, prognostic) => MatchCount = Require.Between(matches, 1, 1_000_000);

    int IReplacementMatching.Degree => _degree ?? (Kind == AdjustmentKind.CovariateMatching ? 1 : 2);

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
        With<TSelf>(copy => (copy._correctsBias, copy._degree) = (true, Require.Between(degree, 1, 6)));

    /// <summary>Gives the plain matching estimate.</summary>
    public TSelf WithoutBiasCorrection() => With<TSelf>(copy => (copy._correctsBias, copy._degree) = (false, null));

    bool IReplacementMatching.CorrectsBias(bool isSurvival) =>
        _correctsBias
        ?? (Kind == AdjustmentKind.CovariateMatching || (Kind != AdjustmentKind.NearestNeighbor && !isSurvival));

    double[][] IReplacementMatching.Variables(WeightedSample sample, int arm) => Variables(sample, arm);

    internal sealed override Weigher CreateWeigher(WeightedSample sample)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (sample.Settings.Imputes(arm) && sample.Cohort.ArmCounts[arm] < MatchCount)
            {
                throw new StudyDataException(
                    $"Each row needs {Phrases.Count(MatchCount)} matches, but the {Phrases.Arm(arm)} arm of "
                        + $"'{sample.Settings.Treatment}' has only {Phrases.Count(sample.Cohort.ArmCounts[arm])} "
                        + "donors. Ask for fewer matches.",
                    sample.Settings.Treatment);
            }
        }

        return new MatchWeigher(sample, units => PrepareMatching(sample, units));
    }

    private protected abstract double[][] Variables(WeightedSample sample, int arm);

    /// <summary>
    /// Returns the matches in which a given arm donates. By default: nearest in the standardized variables.
    /// </summary>
    private protected virtual Func<int, Matches> PrepareMatching(WeightedSample sample, MatchUnits units) =>
        arm =>
            InSpace(
                sample,
                units,
                arm,
                Array.ConvertAll(Variables(sample, arm), values => Standardization.Apply(units.Pick(values))),
                double.PositiveInfinity);

    private protected Matches InSpace(
        WeightedSample sample,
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
