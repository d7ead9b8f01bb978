namespace PropensityMatching;

/// <summary>A rule that gives an estimate its confidence limits at any level, and so its tests against zero.</summary>
/// <param name="Estimate">The estimate; for a ratio, its logarithm.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="DegreesOfFreedom">Those of that error.</param>
internal abstract record Interval(double Estimate, double Error, double DegreesOfFreedom)
{
    /// <summary>The scale on which Wald limits are symmetric. A test is always on the plain one.</summary>
    public LimitScale Scale { get; init; }

    /// <summary>The lower or upper limit beyond which the truth lies with a given chance.</summary>
    public abstract double Limit(Side side, double tail);

    /// <summary>The tail at which that limit is zero: the p-value for an effect that is on the other side.</summary>
    public abstract double TailAtZero(Side side);

    /// <summary>The chance that is left beyond each finite limit.</summary>
    public static double TailOf(double confidenceLevel, Alternative alternative) =>
        (1 - confidenceLevel) / (alternative == Alternative.TwoSided ? 2 : 1);

    /// <summary>A value with a two-sided interval and no test, such as one arm's mean.</summary>
    public Effect ToLevel(string name, double confidenceLevel) =>
        WithoutTest(name, confidenceLevel, Alternative.TwoSided);

    /// <summary>A comparison with its interval and its test.</summary>
    public Effect ToComparison(string name, double confidenceLevel, Alternative alternative) =>
        WithoutTest(name, confidenceLevel, alternative) with
        {
            PValue = alternative switch
            {
                Alternative.Less => TailAtZero(Side.Upper),
                Alternative.Greater => TailAtZero(Side.Lower),
                _ => Math.Min(1, 2 * Math.Min(TailAtZero(Side.Upper), TailAtZero(Side.Lower))),
            },
        };

    private Effect WithoutTest(string name, double confidenceLevel, Alternative alternative)
    {
        double tail = TailOf(confidenceLevel, alternative);
        return new Effect
        {
            Name = name,
            Estimate = Estimate,
            StandardError = Error,
            DegreesOfFreedom = DegreesOfFreedom,
            Lower = alternative == Alternative.Less ? double.NegativeInfinity : Limit(Side.Lower, tail),
            Upper = alternative == Alternative.Greater ? double.PositiveInfinity : Limit(Side.Upper, tail),
            PValue = double.NaN,
            Basis = new EffectBasis(this, alternative),
        };
    }
}

/// <summary>An end of an interval. Its number is the direction in which it lies from the estimate.</summary>
internal enum Side
{
    Lower = -1,
    Upper = 1,
}
