namespace PropensityMatching;

/// <summary>How much of the analysis a replicate repeats.</summary>
internal enum Refit
{
    /// <summary>Scores, matches and weights are all made afresh.</summary>
    Everything,

    /// <summary>Score models are refitted, and the matches stay.</summary>
    Scores,

    /// <summary>The shortcut: scores and matches stay.</summary>
    Nothing,
}
