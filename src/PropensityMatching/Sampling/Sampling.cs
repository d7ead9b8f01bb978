namespace PropensityMatching;

/// <summary>What a study says of how its rows were sampled.</summary>
internal enum Sampling
{
    NoSurvey,
    Clusters,
    JackknifeWeights,

    /// <summary>Shipped BRR or bootstrap weights.</summary>
    OtherWeights,
}
