namespace PropensityMatching;

/// <summary>
/// The units as points. The first columns are coordinates, between which distance is Euclidean. Each caliper on a
/// covariate adds a column that only rules matches out, so that a search can skip whatever lies beyond it.
/// </summary>
internal sealed class MatchingSpace
{
    // A caliper's width in standard deviations of the first coordinate. It shapes the tree, and changes no match.
    private const double CaliperShape = 0.05;

    private readonly bool[] _treated;
    private readonly int[]? _strata;

    /// <param name="coordinates">The columns of every unit's coordinates, already scaled.</param>
    /// <param name="treated">Each unit's arm.</param>
    /// <param name="strata">Dense codes from 0 that matched units must share, or null for none.</param>
    /// <param name="calipers">The limits on single covariates.</param>
    public MatchingSpace(double[][] coordinates, bool[] treated, int[]? strata, CovariateCaliper[] calipers)
    {
        ArgumentOutOfRangeException.ThrowIfZero(coordinates.Length);
        _treated = treated;
        _strata = strata;
        Dimensions = coordinates.Length;
        Calipers = Array.ConvertAll(calipers, caliper => caliper.RescaledTo(CaliperShape * SpreadOf(coordinates[0])));
        Columns = [.. coordinates, .. Array.ConvertAll(Calipers, caliper => caliper.Values)];
    }

    public double[][] Columns { get; }

    /// <summary>The number of coordinates, after which the columns of the calipers follow.</summary>
    public int Dimensions { get; }

    public CovariateCaliper[] Calipers { get; }

    public int UnitCount => _treated.Length;

    public int StratumOf(int unit) => _strata is null ? 0 : _strata[unit];

    public DistinctPoints PointsOf(bool arm, int cellSize, Execution execution) =>
        new(Columns, new Arm(_treated, arm, _strata), cellSize, execution);

    private static double SpreadOf(double[] column)
    {
        double scale = column.Length == 0 ? 0 : Standardization.Of(column).Scale;
        return scale > 0 ? 1 / scale : 1;
    }
}
