namespace PropensityMatching;

/// <summary>
/// The options shared by the kinds of matching without replacement. The treated receive partners for the ATT, and the
/// controls for the ATC. The study's seed chooses among rows with equal scores.
/// </summary>
/// <typeparam name="TSelf">The kind of matching, which each option returns.</typeparam>
public abstract class PairMatching<TSelf> : Adjustment
    where TSelf : PairMatching<TSelf>
{
    private ScoreDistance _distance = new();
    private bool _ratioVaries;

    private protected PairMatching(string name)
        : base(new AdjustmentTraits(name)
        {
            Estimands = [Estimand.Att, Estimand.Atc],
            Propensity = ModelNeed.One,
            Comparison = ArmComparison.MatchedSets,
        })
    {
    }

    internal sealed override string? UnsetRestriction => _distance.Width is null ? "a caliper" : null;

    internal sealed override int RequestedMatches => Ratio;

    private protected int Ratio { get; private set; } = 1;

    /// <summary>Gives each row up to <paramref name="ratio"/> partners, which share its weight equally.</summary>
    public TSelf WithRatio(int ratio) => WithRatio(ratio, varies: false);

    /// <summary>
    /// Gives each row as many partners as its score says there are for it: the odds of being a donor, rounded down, and
    /// from 1 to <paramref name="most"/>. It replaces <see cref="WithRatio(int)"/>.
    /// </summary>
    public TSelf WithVariableRatio(int most) => WithRatio(Require.Between(most, 2, 1000), varies: true);

    /// <summary>
    /// Chooses partners by their Mahalanobis distance in these covariates. The score then only sets any caliper, and
    /// the order of greedy matching. Optimal matching compares all rows within the caliper, so give it one.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    public TSelf WithMahalanobis(string formula) =>
        With<TSelf>(copy => copy.Covariates = Formula.Parse(formula) is { Columns.Count: > 0 } terms
            ? terms
            : throw new ArgumentException("Name at least one covariate to match on.", nameof(formula)));

    /// <inheritdoc cref="ReplacementMatching{TSelf}.WithExact"/>
    public TSelf WithExact(params string[] columns) =>
        With<TSelf>(copy => copy.ExactColumns = Require.Columns(columns));

    /// <inheritdoc cref="ReplacementMatching{TSelf}.WithCovariateCaliper"/>
    public TSelf WithCovariateCaliper(string column, double width) => AddCaliper<TSelf>(column, width);

    /// <inheritdoc cref="NearestNeighborAdjustment.WithScale"/>
    public TSelf WithScale(ScoreScale scale) =>
        With<TSelf>(copy => copy._distance = _distance with { Scale = Require.Defined(scale) });

    /// <inheritdoc cref="NearestNeighborAdjustment.WithCaliper(double)"/>
    public TSelf WithCaliper(double standardDeviations) =>
        WithCaliper(Require.Positive(standardDeviations), CaliperUnit.StandardDeviations);

    /// <inheritdoc cref="NearestNeighborAdjustment.WithCaliper(double, CaliperUnit)"/>
    public TSelf WithCaliper(double width, CaliperUnit unit) =>
        With<TSelf>(copy => copy._distance = _distance.WithCaliper(width, unit));

    /// <summary>
    /// In a survey, gives each partner the weight of the row that it is matched to, in place of its own.
    /// </summary>
    public TSelf WithInheritedWeights() =>
        With<TSelf>(copy => copy.Traits = Traits with { InheritsWeights = true });

    internal sealed override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new PairWeigher(sample, scores, ExactStrata.Of(sample.Cohort), PrepareMatching, Traits.InheritsWeights, Ratio);

    internal sealed override AbsoluteCaliper? CaliperOn(ScoreSet scores) => _distance.CaliperOn(scores.Propensity[0]);

    internal sealed override void Validate(StudySettings settings)
    {
        if (Traits.InheritsWeights && settings.Survey?.Weight is null)
        {
            throw new InvalidOperationException(
                "WithInheritedWeights needs survey weights. Call WithSurvey, or leave it out.");
        }
    }

    private protected abstract Matches Pair(ScoreLine line, bool treatedReceive, double caliper, int seed);

    private protected override Options Declare(StoredSetting stored) => DeclarePairs(stored);

    private protected Options<TSelf> DeclarePairs(StoredSetting stored) =>
        DeclareRestrictions<TSelf>(stored)
            .Whole(nameof(Ratio), _ratioVaries ? null : Ratio, (old, ratio) => old.WithRatio(ratio))
            .Whole("VariableRatio", _ratioVaries ? Ratio : null, (old, most) => old.WithVariableRatio(most))
            .Text("Mahalanobis", Covariates?.Text, (old, terms) => old.WithMahalanobis(terms))
            .Part("Distance", _distance, ScoreDistance.Create, (old, distance) =>
                old.With<TSelf>(copy => copy._distance = distance))
            .Flag("InheritedWeights", Traits.InheritsWeights, old => old.WithInheritedWeights());

    private protected IEnumerable<string?> DescribePairs(string kind, string? option) =>
        [
            $"{kind} {(_ratioVaries ? $"variable-ratio (1:1 to 1:{Ratio})" : $"1:{Ratio}")} matching without "
            + "replacement "
            + (Covariates is null ? $"{_distance}" : $"on the Mahalanobis distance in {Covariates.Text}")
            + (Covariates is null || _distance.Width is null ? "" : $", restricted {_distance}")
            + DescribeCovariateCalipers(),
            option,
            DescribeExact(),
            Traits.InheritsWeights ? "partners inherit survey weights" : null,
        ];

    private TSelf WithRatio(int ratio, bool varies) =>
        With<TSelf>(copy => (copy.Ratio, copy._ratioVaries) = (Require.Between(ratio, 1, 1000), varies));

    private Func<int, Matches> PrepareMatching(SampleWeights sample, ScoreSet scores, MatchUnits units)
    {
        (ScoreLine line, double caliper) = _distance.Lay(scores.Propensity[0], units, sample.Execution);
        if (Covariates is not null)
        {
            DesignColumn[] columns = sample.Cohort.DesignOf(Covariates).Matrix.Coordinates;
            line.Coordinates = Whitening.Of([.. columns.Select(column => units.Pick(column.Dense))], sample.Execution);
        }

        return arm =>
        {
            line.Quotas =
                _ratioVaries ? [.. units.Pick(scores.Propensity[0].Means).Select(e => QuotaAt(e, arm))] : null;
            return Pair(line, treatedReceive: arm == Cohort.Control, caliper, sample.Settings.Seed);
        };
    }

    // Odds that are whole but for rounding count as whole.
    private int QuotaAt(double score, int donorArm)
    {
        double odds = donorArm == Cohort.Control ? (1 - score) / score : score / (1 - score);
        return (int)Math.Clamp(odds * (1 + TieRule.Relative), 1, Ratio);
    }
}
