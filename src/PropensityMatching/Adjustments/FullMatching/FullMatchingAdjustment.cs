namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.FullMatching"/>.</summary>
public sealed class FullMatchingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(FullMatching))
    {
        Propensity = ModelNeed.One,
        Comparison = ArmComparison.FullSets,
        Reference = Citations.FullMatching,
    };

    private ScoreDistance _distance = new();

    internal FullMatchingAdjustment()
        : base(Declared)
    {
    }

    internal override string? UnsetRestriction => _distance.Width is null ? "a caliper" : null;

    /// <inheritdoc cref="ReplacementMatching{TSelf}.WithExact"/>
    public FullMatchingAdjustment WithExact(params string[] columns) =>
        With<FullMatchingAdjustment>(copy => copy.ExactColumns = Require.Columns(columns));

    /// <inheritdoc cref="NearestNeighborAdjustment.WithScale"/>
    public FullMatchingAdjustment WithScale(ScoreScale scale) => At(_distance with { Scale = Require.Defined(scale) });

    /// <inheritdoc cref="NearestNeighborAdjustment.WithCaliper(double)"/>
    public FullMatchingAdjustment WithCaliper(double standardDeviations) =>
        WithCaliper(Require.Positive(standardDeviations), CaliperUnit.StandardDeviations);

    /// <inheritdoc cref="NearestNeighborAdjustment.WithCaliper(double, CaliperUnit)"/>
    public FullMatchingAdjustment WithCaliper(double width, CaliperUnit unit) => At(_distance.WithCaliper(width, unit));

    internal override AbsoluteCaliper? CaliperOn(ScoreSet scores) => _distance.CaliperOn(scores.Propensity[0]);

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) => sample.Cohort.BarOfPersons is null
        ? new SetWeigher(sample, scores, ExactStrata.Of(sample.Cohort), PrepareMatching)
        : throw new StudyDataException(
            "Some persons have rows in both arms, which FullMatching cannot keep apart. Use NearestNeighbor, pairs or "
                + "Weighting.",
            sample.Settings.Persons);

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name)
            .Texts("Exact", ExactColumns, (old, names) => old.WithExact(names))
            .Part("Distance", _distance, ScoreDistance.Create, (old, distance) => old.At(distance));

    private protected override IEnumerable<string?> Describe() =>
        [$"optimal full matching {_distance}", DescribeExact()];

    private FullMatchingAdjustment At(ScoreDistance distance) =>
        With<FullMatchingAdjustment>(copy => copy._distance = distance);

    private Func<int, Matches> PrepareMatching(SampleWeights sample, ScoreSet scores, MatchUnits units)
    {
        (ScoreLine line, double caliper) = _distance.Lay(scores.Propensity[0], units, sample.Execution);
        RowGroups sets = line.FullSets(caliper, sample.Settings.Seed);
        return arm => Matches.Within(sets, units.Treated, treatedReceive: arm == Cohort.Control);
    }
}
