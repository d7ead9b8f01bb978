namespace PropensityMatching;

/// <summary>Limits at so many standard errors from the estimate, by Student's t.</summary>
internal sealed record WaldInterval(double Estimate, double Error, double DegreesOfFreedom)
    : Interval(Estimate, Error, DegreesOfFreedom)
{
    /// <summary>The number of standard errors that leave a given chance beyond them.</summary>
    public static double CriticalValue(double tail, double degreesOfFreedom) =>
        -Distributions.Quantile(tail, degreesOfFreedom);

    /// <summary>The limit at a signed distance from an estimate, given on the plain scale.</summary>
    public static double LimitAt(double estimate, double reach, LimitScale scale) => scale switch
    {
        LimitScale.Log when estimate > 0 => estimate * Math.Exp(reach / estimate),
        LimitScale.LogLogOfSurvival when estimate is > 0 and < 1 =>
            Math.Pow(estimate, Math.Exp(reach / (estimate * Math.Log(estimate)))),
        LimitScale.LogLogOfRisk when estimate is > 0 and < 1 =>
            1 - LimitAt(1 - estimate, -reach, LimitScale.LogLogOfSurvival),
        LimitScale.LogLogOfRisk or LimitScale.Proportion => Math.Clamp(estimate + reach, 0, 1),
        _ => estimate + reach,
    };

    public override double Limit(Side side, double tail) =>
        LimitAt(Estimate, (int)side * Error * CriticalValue(tail, DegreesOfFreedom), Scale);

    public override double TailAtZero(Side side) =>
        Error > 0 ? Distributions.LowerTail((int)side * Estimate / Error, DegreesOfFreedom) : double.NaN;
}

/// <summary>A scale that keeps limits within a value's range. A value on its edge has plain limits.</summary>
internal enum LimitScale
{
    Plain,

    /// <summary>For a rate or a time.</summary>
    Log,

    /// <summary>log(−log(survival)), at a point of a curve.</summary>
    LogLogOfSurvival,

    /// <summary>The same limits, for one minus that survival.</summary>
    LogLogOfRisk,

    /// <summary>Plain limits, cut off at 0 and 1.</summary>
    Proportion,
}
