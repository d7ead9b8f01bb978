using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace PropensityMatching;

/// <summary>
/// The errors of every point of one curve, at a cost that is linear in the rows. Running sums give each point's
/// variance with the weights taken as fixed. A variance engine may then give the true variance at a few anchors, and
/// between those the ratio of the two is interpolated.
/// </summary>
internal sealed class CurveErrors
{
    public const int MostAnchors = 16;

    // With fewer events before a point, or fewer rows at risk at it, the normal approximation fails in the far tails.
    private const double FewestInBand = 10 - 1e-9;

    private readonly RiskTable _squares;
    private readonly int[] _steps;
    private readonly double[] _variances;
    private readonly int[] _band;
    private readonly int[] _anchors;
    private double[] _degreesOfFreedom;

    /// <param name="curve">The fitted curve.</param>
    /// <param name="weights">The weights of all rows.</param>
    /// <param name="variances">Its variance after the first 0, 1, 2… event times.</param>
    public CurveErrors(ProductLimit curve, double[] weights, double[] variances)
    {
        Curve = curve;
        Weights = weights;
        RiskTable table = curve.Table;
        _squares = new RiskTable(table.FollowUp, table.Rows);
        _squares.Fill(Array.ConvertAll(weights, weight => weight * weight));

        // A point is an index into these: the number of event times after which the curve has just stepped.
        _steps = [.. Enumerable.Range(1, table.Count).Where(steps => table.Events[steps - 1] != 0)];
        _variances = Array.ConvertAll(_steps, steps => variances[steps]);
        int[] uncertain = [.. Enumerable.Range(0, _steps.Length).Where(point => _variances[point] > 0)];
        _band = BandAmong(uncertain);
        int[] candidates = _band.Length < MostAnchors ? uncertain : _band;
        _anchors =
            table.HasClones ? uncertain : candidates.Length <= MostAnchors ? candidates : EvenlyAmong(candidates);
        _degreesOfFreedom = Vectors.Filled(_anchors.Length, double.PositiveInfinity);
    }

    public ProductLimit Curve { get; }

    public double[] Weights { get; }

    /// <summary>The number of event times up to each anchor.</summary>
    public IEnumerable<int> AnchorSteps => _anchors.Select(point => _steps[point]);

    /// <summary>Rescales the variances so that at each anchor they are the given ones.</summary>
    public void Calibrate(Spread[] atAnchors)
    {
        double[] ratios = [.. _anchors.Zip(atAnchors, (point, spread) => spread.Variance / _variances[point])];
        Vectors.Multiply(_variances, Interpolate(ratios), _variances);
        _degreesOfFreedom = Array.ConvertAll(atAnchors, spread => spread.DegreesOfFreedom);
    }

    public IEnumerable<SurvivalPoint> Pointwise(double level) =>
        WithLimits(Enumerable.Range(0, _steps.Length), 1 - level);

    public IEnumerable<SurvivalPoint> Simultaneous(double level) =>
        _band.Length == 0 ? [] : WithLimits(_band, PointwiseErrorRate(1 - level));

    private static int[] EvenlyAmong(int[] points) =>
    [
        .. Enumerable.Range(0, MostAnchors)
            .Select(anchor => points[(long)anchor * (points.Length - 1) / (MostAnchors - 1)]),
    ];

    private IEnumerable<SurvivalPoint> WithLimits(IEnumerable<int> points, double errorRate)
    {
        double[] critical = Interpolate(
            Array.ConvertAll(_degreesOfFreedom, freedom => WaldInterval.CriticalValue(errorRate / 2, freedom)));
        double[] times = Curve.Table.FollowUp.Grid.Times;
        return points.Select(point => SurvivalPoint.Of(
            times[_steps[point] - 1],
            Math.Clamp(Curve.Survival[_steps[point]], 0, 1),
            _variances[point],
            critical[point]));
    }

    // Linear between the anchors, and constant beyond them.
    private double[] Interpolate(double[] atAnchors)
    {
        double[] values = Vectors.Filled(_steps.Length, atAnchors.FirstOrDefault());
        for (int anchor = 1; anchor < _anchors.Length; anchor++)
        {
            int start = _anchors[anchor - 1];
            int end = _anchors[anchor];
            for (int point = start + 1; point < (anchor == _anchors.Length - 1 ? values.Length : end + 1); point++)
            {
                double share = Math.Min(1, (double)(point - start) / (end - start));
                values[point] = atAnchors[anchor - 1] + (share * (atAnchors[anchor] - atAnchors[anchor - 1]));
            }
        }

        return values;
    }

    // Effective numbers are Kish's: the squared sum of the weights over the sum of their squares.
    private int[] BandAmong(int[] points)
    {
        var plain = new RiskTable(_squares.FollowUp, _squares.Rows);
        plain.Fill(Weights);
        double events = 0;
        double eventSquares = 0;
        int first = points.Length;
        int last = -1;
        for (int index = 0; index < points.Length; index++)
        {
            int time = _steps[points[index]] - 1;
            events += plain.Events[time];
            eventSquares += _squares.Events[time];
            first = events * events >= FewestInBand * eventSquares ? Math.Min(first, index) : first;
            last = Math.Pow(plain.AtRisk[time], 2) >= FewestInBand * _squares.AtRisk[time] ? index : last;
        }

        return first <= last ? points[first..(last + 1)] : [];
    }

    // The standardized curve is locally an Ornstein–Uhlenbeck process. Its length L sums each step's own variance as a
    // share of the whole, and it leaves ±c with a chance of about φ(c) ((c − 1/c) L + 4/c) (Miller and Siegmund 1982).
    // A curve with few steps does better by Bonferroni's bound.
    private double PointwiseErrorRate(double overall)
    {
        RiskTable table = Curve.Table;
        if (table.HasClones)
        {
            return overall / _band.Length;
        }

        double length = 0;
        foreach (int point in _band.Skip(1))
        {
            int time = _steps[point] - 1;
            double ownVariance = _squares.Events[time] * Math.Pow(Curve.EventFree[time] / table.AtRisk[time], 2);
            length += Math.Min(1, ownVariance / _variances[point]);
        }

        double Excess(double c) => (Normal.PDF(0, 1, c) * (((c - (1 / c)) * length) + (4 / c))) - overall;

        // The formula falls from c = 1 on, and holds only there.
        double critical = Excess(1) > 0 ? Brent.FindRoot(Excess, 1, 40, accuracy: 1e-12) : 1;
        double byLength = 2 * Distributions.LowerTail(-critical, double.PositiveInfinity);
        return Math.Min(overall, Math.Max(byLength, overall / _band.Length));
    }
}
