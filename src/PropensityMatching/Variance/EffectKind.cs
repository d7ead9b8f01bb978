namespace PropensityMatching;

/// <summary>The four effects, named as the methods of <see cref="Study"/> are.</summary>
internal enum EffectKind
{
    HazardRatio,
    RestrictedMean,
    MeanDifference,
    QuantileDifference,
}
