namespace PropensityMatching;

/// <summary>
/// One arm's risk or rate, taken as a count of weighted events with half an event added. A rate is then gamma and a
/// risk beta, and without weights or clusters their limits are Jeffreys's. See docs/few-events.md.
/// </summary>
/// <param name="Value">The estimate.</param>
/// <param name="Variance">Its variance, by the study's own method.</param>
/// <param name="EventWeight">How much one more event would add to the value.</param>
/// <param name="Events">The rows with an event; after pooling, their mean.</param>
/// <param name="NonEvents">The rows without one; null for a rate.</param>
internal sealed record CountedValue(double Value, double Variance, double EventWeight, double Events, double? NonEvents)
{
    // A model that is fitted to an arm without events stops this many events short of zero, or nearer.
    private const double SolverNoise = 1e-4;
    private const double SmallestTail = 1e-300;

    public double DegreesOfFreedom { get; init; } = double.PositiveInfinity;

    public double Fewest => Math.Min(Events, NonEvents ?? Events);

    /// <summary>The value within its range, which a regression may have left.</summary>
    public double Possible =>
        Value < SolverNoise * EventWeight && (Events == 0 || Value < 0) ? 0
        : IsRisk && 1 - Value < SolverNoise * EventWeight && (NonEvents == 0 || Value > 1) ? 1
        : Value;

    /// <summary>The variance with that of the half event.</summary>
    public double WholeVariance => Variance + (EventWeight * EventWeight / 2);

    /// <summary>The value with its half event, and for a risk half a non-event.</summary>
    public double Mean => (Possible + (EventWeight / 2)) / (IsRisk ? 1 + EventWeight : 1);

    public double Median => Quantile(Side.Upper, 0.5);

    private bool IsRisk => NonEvents is not null;

    /// <summary>The limit, which on the side of no events or no non-events is the end of the range.</summary>
    public double Limit(Side side, double tail)
    {
        if (side == Side.Lower ? Events == 0 || Possible == 0 : IsRisk && (NonEvents == 0 || Possible == 1))
        {
            return side == Side.Lower ? 0 : 1;
        }

        // A variance from few clusters or rows reaches as far as Student's t does.
        double reach = WaldInterval.CriticalValue(tail, DegreesOfFreedom);
        return Quantile(side, Math.Max(SmallestTail, Distributions.LowerTail(-reach, double.PositiveInfinity)));
    }

    private double Quantile(Side side, double tail)
    {
        double value = Possible;
        double rest = IsRisk ? 1 - value : double.PositiveInfinity;

        // A regression adds noise that no events of this arm explain. The half event then grows, or the shape would
        // fall below one half, where even the upper limit shrinks towards zero.
        double half = Math.Max(EventWeight / 2, Math.Sqrt(WholeVariance / 2) - Math.Min(value, rest));
        double perEvent = WholeVariance / ((IsRisk ? value * rest : value) + half);
        double multiple = Distributions.FQuantile(
            tail, isUpper: side == Side.Upper, 2 * (value + half) / perEvent, 2 * (rest + half) / perEvent);
        double events = (value + half) * multiple;
        return IsRisk ? events / (events + rest + half) : events;
    }
}
