namespace PropensityMatching;

/// <summary>What a Newton step did to the intercept, and whether it ends at the minimum.</summary>
internal readonly record struct DescentStep(double InterceptChange, bool IsLast);

/// <summary>Coordinate descent on the quadratic approximation of one fit's loss.</summary>
internal interface IDescent
{
    /// <summary>Moves the coefficients of the fit's terms, and writes the change in each row's η.</summary>
    DescentStep Descend(LassoFit fit, double penalty, double tolerance, double[] change);
}
