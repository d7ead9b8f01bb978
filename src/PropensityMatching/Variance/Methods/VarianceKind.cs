namespace PropensityMatching;

/// <summary>The variance methods, named as their factories are.</summary>
internal enum VarianceKind
{
    Robust,
    Linearization,
    Asymptotic,
    Murray,
    Hosmer,
    DoubleResampling,
    TwoStageReplication,
    Bootstrap,
    Jackknife,
    SitterBootstrap,
    RaoWuBootstrap,
    ReplicateWeights,
    None,
}
