namespace PropensityMatching;

/// <summary>Whether a row stays at risk after a competing event, and from which rows censoring is estimated.</summary>
internal enum HazardKind
{
    CauseSpecific,
    FineGrayByArm,
    PooledFineGray,
}
