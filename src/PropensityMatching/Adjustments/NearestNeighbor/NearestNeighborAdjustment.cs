namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.NearestNeighbor(int)"/>.</summary>
public sealed class NearestNeighborAdjustment : ReplacementMatching<NearestNeighborAdjustment>
{
    private static readonly AdjustmentTraits Declared = new(nameof(NearestNeighbor))
    {
        Propensity = ModelNeed.One,
    };

    private ScoreDistance _distance = new();

    internal NearestNeighborAdjustment(int matches)
        : base(Declared, matches) { }

    internal override string? UnsetRestriction => _distance.Width is null ? "a caliper" : null;

    private protected override bool HasCaliper => _distance.Width is not null;

    /// <summary>Sets the scale of the distance and the caliper. The default is the probability.</summary>
    public NearestNeighborAdjustment WithScale(ScoreScale scale) =>
        With<NearestNeighborAdjustment>(copy => copy._distance = _distance with { Scale = Require.Defined(scale) });

    /// <summary>Allows no match farther than this many standard deviations of the score.</summary>
    /// <remarks>Rows left without a match are dropped with a warning, since that changes the estimand.</remarks>
    public NearestNeighborAdjustment WithCaliper(double standardDeviations) =>
        WithCaliper(Require.Positive(standardDeviations), CaliperUnit.StandardDeviations);

    /// <summary>Allows no match farther than <paramref name="width"/>, in the given unit.</summary>
    /// <inheritdoc cref="WithCaliper(double)"/>
    public NearestNeighborAdjustment WithCaliper(double width, CaliperUnit unit) =>
        With<NearestNeighborAdjustment>(copy => copy._distance = _distance.WithCaliper(width, unit));

    internal override AbsoluteCaliper? CaliperOn(ScoreSet scores) => _distance.CaliperOn(scores.Propensity[0]);

    // Outcomes are nearer a polynomial in the logit than in the probability, whichever was matched on.
    internal override double[][] MatchingVariables(Cohort cohort, ScoreSet scores, int arm) =>
        [scores.Propensity[0].For(arm).Scores];

    private protected override Func<int, Matches> PrepareMatching(
        SampleWeights sample, ScoreSet scores, MatchUnits units)
    {
        // Two arms share a score, and so one sort.
        (ScoreLine Line, double Caliper)? laid = null;
        return arm =>
        {
            laid ??= _distance.Lay(scores.Propensity[0].For(arm), units, sample.Execution);
            return laid.Value.Line.Neighbors(treatedReceive: arm == Cohort.Control, MatchCount, laid.Value.Caliper);
        };
    }

    private protected override Options Declare(StoredSetting stored) =>
        DeclareMatching(stored).Part("Distance", _distance, ScoreDistance.Create, (old, distance) =>
            old.With<NearestNeighborAdjustment>(copy => copy._distance = distance));

    private protected override IEnumerable<string?> Describe() =>
        [DescribeMatching(_distance.ToString()), DescribeExact()];
}
