namespace PropensityMatching;

/// <summary>
/// The interval where an arm has few events. Its limits move from those of the counts to Wald's as events grow, and
/// its p-value is the tail at which a limit reaches no effect.
/// </summary>
internal sealed record FewEventsInterval : Interval
{
    // In normal deviates. A double holds no tail beyond it.
    private const double Farthest = 37;

    private readonly WaldInterval _usual;
    private readonly double _share;

    private FewEventsInterval(WaldInterval usual, CountedContrast counts, double share)
        : base(usual.Estimate, usual.Error, Freedom(usual, counts, share))
    {
        _usual = usual;
        _share = share;
        Counts = counts;
        Scale = usual.Scale;
    }

    public CountedContrast Counts { get; }

    /// <summary>A normal approximation that is finite even without events, for a test of several effects.</summary>
    public WaldInterval Approximation
    {
        get
        {
            (double estimate, double error) = Counts.WithHalfEvents();
            return new WaldInterval(Mix(estimate, () => Estimate), Mix(error, () => Error), DegreesOfFreedom);
        }
    }

    /// <summary>The Wald interval itself if there are no counts, and otherwise what they make of it.</summary>
    public static Interval Joining(WaldInterval usual, CountedContrast? counts)
    {
        if (counts is null)
        {
            return usual;
        }

        if (counts.Scale == ContrastScale.Identity || double.IsFinite(counts.Estimate + usual.Estimate + usual.Error))
        {
            return new FewEventsInterval(usual, counts, counts.Share);
        }

        // A ratio with a value at the end of its range has no standard error.
        var unbounded = new WaldInterval(counts.Estimate, double.PositiveInfinity, double.PositiveInfinity);
        return new FewEventsInterval(unbounded, counts, share: 1);
    }

    public override double Limit(Side side, double tail)
    {
        double limit = Mix(Counts.Limit(side, tail), () => _usual.Limit(side, tail));

        // The half events must not carry a limit past the estimate.
        double estimate = Counts.Baseline is null ? Counts.Estimate : Estimate;
        return tail <= 0.5 && (int)side * (estimate - limit) > 0 ? estimate : limit;
    }

    public override double TailAtZero(Side side)
    {
        Side facingZero = Limit(Side.Lower, 0.5) > 0 ? Side.Lower : Side.Upper;
        double TailAt(double deviate) => Distributions.LowerTail(-deviate, double.PositiveInfinity);

        // It is negative until the limit reaches zero, and bounded so that an infinite limit does no harm.
        double Overshoot(double deviate) =>
            Math.Atan((int)facingZero * Limit(facingZero, TailAt(deviate)) / Math.Abs(Counts.Centre));
        double tail = Overshoot(0) < 0 ? TailAt(Roots.OfRising(Overshoot, 0, step: 1, Farthest)) : 0.5;
        return side == facingZero ? tail : 1 - tail;
    }

    // Satterthwaite's fall to 1 when one event carries the variance, which the counts already allow for.
    private static double Freedom(WaldInterval usual, CountedContrast counts, double share) =>
        1 / ((share / counts.DegreesOfFreedom) + ((1 - share) / usual.DegreesOfFreedom));

    private double Mix(double byCounts, Func<double> usual) =>
        _share == 1 ? byCounts : (_share * byCounts) + ((1 - _share) * usual());
}
