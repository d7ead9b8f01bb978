namespace PropensityMatching;

/// <summary>Whether a row stays at risk after a competing event, and from which rows its censoring is then estimated.</summary>
internal enum HazardKind
{
    CauseSpecific,
    FineGray,
    PooledFineGray,
}
