namespace PropensityMatching;

/// <summary>A difference in risks gives a number needed to treat, and a ratio of risks an E-value.</summary>
internal enum ComparisonKind
{
    Other,
    RiskDifference,
    RiskRatio,
}
