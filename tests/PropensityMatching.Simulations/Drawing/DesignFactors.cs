namespace PropensityMatching.Simulations;

internal enum CovariateKind
{
    Normal,

    /// <summary>Normal, skewed and 0/1 in turn.</summary>
    Mixed,
    Skewed,

    /// <summary>Rare 0/1 columns.</summary>
    Codes,
}

/// <summary>How the covariates share the confounding.</summary>
internal enum Confounding
{
    FewStrong,
    Decaying,
    ManyWeak,
}

/// <summary>What a model of main effects misses.</summary>
internal enum Form
{
    Linear,
    CurvedOutcome,
    CurvedScore,
    BothCurved,

    /// <summary>Skewed covariates act through their logarithms, in both models.</summary>
    Logarithms,
}

/// <summary>The outcome whose mean is compared.</summary>
internal enum OutcomeKind
{
    Normal,
    Skewed,
    Binary,
}

internal enum EffectKind
{
    None,
    Constant,
    Varying,
}

internal enum SamplingKind
{
    Rows,
    Clusters,

    /// <summary>Strata, clusters, and weights that follow a covariate.</summary>
    Survey,

    /// <summary>The same, with weights that follow the outcome too.</summary>
    SurveyOnOutcome,
}
