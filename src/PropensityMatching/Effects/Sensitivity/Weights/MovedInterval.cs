namespace PropensityMatching;

/// <summary>
/// An interval with the shape of another, about a new estimate and in proportion to a new error. A bound rests on the
/// same events as the result, and so keeps the allowance that the result makes for their being few.
/// </summary>
internal sealed record MovedInterval(Interval Shape, double Estimate, double Error)
    : Interval(Estimate, Error, Shape.DegreesOfFreedom)
{
    // In normal deviates.
    private const double Reach = 8;

    public override double Limit(Side side, double tail) =>
        Estimate + ((Shape.Limit(side, tail) - Shape.Estimate) * (Shape.Error > 0 ? Error / Shape.Error : 1));

    // The tail whose limit is zero, sought from the widest interval inwards. Only a tail below a half is of use.
    public override double TailAtZero(Side side)
    {
        static double TailAt(double inwards) => Distributions.LowerTail(inwards - Reach, double.PositiveInfinity);
        double Overshoot(double inwards) => (int)side * Limit(side, TailAt(inwards));
        double widest = Overshoot(0);
        return TailAt(widest > 0 ? Crossing.After(Overshoot, new(0, widest), Reach, Reach, 1e-8) : 0);
    }
}
