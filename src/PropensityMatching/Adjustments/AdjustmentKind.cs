namespace PropensityMatching;

/// <summary>The families of adjustment that share their valid effects and variances.</summary>
internal enum AdjustmentKind
{
    None,
    NearestNeighbor,
    CovariateMatching,
    DoubleScore,
    PrognosticScore,
    Pairs,
    Stratification,
    Weighting,
    AugmentedWeighting,
    MultiplyRobustWeighting,
    ScoreRegression,
    OutcomeRegression,
}
