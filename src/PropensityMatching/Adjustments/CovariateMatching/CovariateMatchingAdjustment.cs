namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.CovariateMatching"/>.</summary>
public sealed class CovariateMatchingAdjustment : ReplacementMatching<CovariateMatchingAdjustment>
{
    private static readonly AdjustmentTraits Declared = new(nameof(CovariateMatching))
    {
        Averaging = Averaging.BiasCorrected,
        CorrectionDegree = 1,
    };

    private readonly Formula _formula;
    private CovariateDistance _distance;
    private double _caliper = double.PositiveInfinity;

    internal CovariateMatchingAdjustment(Formula formula, int matches)
        : base(Declared, matches)
    {
        _formula = formula.Columns.Count > 0
            ? formula
            : throw new ArgumentException("Name at least one covariate to match on.", nameof(formula));
        Covariates = formula;
    }

    internal override string? UnsetRestriction => double.IsFinite(_caliper) ? null : "a caliper";

    private protected override bool HasCaliper => double.IsFinite(_caliper);

    /// <summary>Sets the distance. The default is <see cref="CovariateDistance.Standardized"/>.</summary>
    public CovariateMatchingAdjustment WithDistance(CovariateDistance distance) =>
        With<CovariateMatchingAdjustment>(copy => copy._distance = Require.Defined(distance));

    /// <summary>Allows no match farther than <paramref name="distance"/>, in the unit of the chosen distance.</summary>
    /// <remarks>Rows left without a match are dropped with a warning, since that changes the estimand.</remarks>
    public CovariateMatchingAdjustment WithCaliper(double distance) =>
        With<CovariateMatchingAdjustment>(copy => copy._caliper = Require.Positive(distance));

    internal override double[][] MatchingVariables(Cohort cohort, ScoreSet scores, int arm) =>
        cohort.DesignOf(_formula).ConditionedColumns;

    internal override AbsoluteCaliper? CaliperOn(ScoreSet scores) =>
        double.IsFinite(_caliper) ? new AbsoluteCaliper(_caliper, "distance") : null;

    private protected override double[][] Coordinates(Cohort cohort, ScoreSet scores, int arm) =>
        Array.ConvertAll(cohort.DesignOf(_formula).Matrix.Coordinates, column => column.Dense);

    private protected override Func<int, Matches> PrepareMatching(
        SampleWeights sample, ScoreSet scores, MatchUnits units)
    {
        double[][] columns = Array.ConvertAll(Coordinates(sample.Cohort, scores, arm: 0), units.Pick);
        double[][] coordinates = _distance switch
        {
            CovariateDistance.Euclidean => columns,
            CovariateDistance.Standardized => Array.ConvertAll(columns, Standardization.Apply),
            _ => Whitening.Of(columns, sample.Execution),
        };
        MatchingSpace space = units.InSpace(coordinates);
        return arm => Nearest(space, arm, _caliper, sample.Execution);
    }

    private protected override Options Declare(StoredSetting stored) =>
        DeclareMatching(stored)
            .Given(nameof(Formula), _formula.Text)
            .Choice<CovariateDistance>("Distance", _distance, (old, distance) => old.WithDistance(distance))
            .Number("Caliper", double.IsFinite(_caliper) ? _caliper : null, (old, width) => old.WithCaliper(width));

    private protected override IEnumerable<string?> Describe() =>
        [
            DescribeMatching($"on {_formula.Text}"),
            $"{(_distance == CovariateDistance.Standardized ? "standardized" : _distance)} distance",
            double.IsFinite(_caliper) ? $"caliper {Phrases.Exact(_caliper)} in that distance" : null,
            DescribeExact(),
        ];
}
