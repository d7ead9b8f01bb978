namespace PropensityMatching;

/// <summary>The effects that are rescaled, or that give a number needed to treat or an E-value.</summary>
internal enum ComparisonKind
{
    Other,
    RiskDifference,
    RiskRatio,
    RateDifference,
}
