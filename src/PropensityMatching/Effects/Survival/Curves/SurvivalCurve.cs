namespace PropensityMatching;

/// <summary>
/// The Kaplan–Meier curve of one group, or with competing events one minus the Aalen–Johansen incidence.
/// </summary>
public sealed class SurvivalCurve
{
    private readonly double[] _times;
    private readonly bool _isComplete;
    private readonly RiskTable _table;
    private readonly double[] _weights;

    internal SurvivalCurve(CurveErrors errors, double confidenceLevel)
    {
        _table = errors.Curve.Table;
        _weights = errors.Weights;
        _isComplete = errors.Curve.IsComplete;
        Points = ValueList.Of(errors.Pointwise(confidenceLevel));
        Band = ValueList.Of(errors.Simultaneous(confidenceLevel));
        LastTime = _table.LastTime(_weights);
        _times = [.. Points.Select(point => point.Time)];
    }

    /// <summary>
    /// The curve after each of the group's event times, in order, with pointwise limits. Before the first it is 1.
    /// </summary>
    public IReadOnlyList<SurvivalPoint> Points { get; }

    /// <summary>
    /// The curve with limits that hold at all these times at once (Nair's equal-precision band). It runs from the tenth
    /// event to the last event with ten rows at risk, both in effective numbers, and is empty if there is no such time.
    /// </summary>
    public IReadOnlyList<SurvivalPoint> Band { get; }

    /// <summary>The end of the group's follow-up.</summary>
    public double LastTime { get; }

    /// <summary>Whether events compete, so that the curve is best shown as <see cref="SurvivalPoint.Risk"/>.</summary>
    public bool HasCompetingEvents => _table.FollowUp.IsCompeting is not null;

    /// <summary>The curve at any time within follow-up, or after all rows have had an event.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The curve is not known at that time.</exception>
    public SurvivalPoint At(double time)
    {
        RequireKnown(time);
        int steps = _table.FollowUp.Tolerance.CountThrough(_times, time);
        return steps == 0 ? SurvivalPoint.Of(time, 1, 0, 0) : Points[steps - 1] with { Time = time };
    }

    /// <summary>The number at risk at any time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative or not finite.</exception>
    public NumberAtRisk AtRisk(double time) =>
        NumberAtRisk.Of(
            _table, _weights, Require.That(time >= 0 && double.IsFinite(time), time, "finite, and 0 or more"));

    internal void RequireKnown(double time, string name = "time")
    {
        bool isFollowed = _isComplete || !_table.FollowUp.Tolerance.IsAfter(time, LastTime);
        Require.That(
            time >= 0 && double.IsFinite(time) && isFollowed,
            time,
            $"from 0 to {Phrases.Exact(LastTime)}, the end of follow-up",
            name);
    }

    /// <summary>
    /// A quantile with the times at which the pointwise limits reach its probability (Brookmeyer and Crowley 1982).
    /// Where the curve is zero its limits say nothing, and a limit that is never reached lies beyond follow-up.
    /// </summary>
    internal Effect WithInvertedLimits(Effect quantile, double probability, double shift = 0)
    {
        double Reaching(Func<SurvivalPoint, bool> reaches, double otherwise) =>
            Points.Where(reaches).Select(point => point.Time).DefaultIfEmpty(otherwise).First();
        return quantile with
        {
            Lower = shift + Reaching(point => point.RiskUpper >= probability, LastTime),
            Upper = shift + Reaching(
                point => point.RiskLower >= probability && point.Survival > 0, double.PositiveInfinity),
            PValue = double.NaN,
        };
    }
}
