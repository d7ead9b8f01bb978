namespace PropensityMatching;

/// <summary>How an adjustment brings the arms together, which decides the theory of its variance.</summary>
internal enum ArmComparison
{
    /// <summary>By weights or regression, which are smooth functions of the row weights.</summary>
    Smooth,

    /// <summary>Within strata of a score.</summary>
    Strata,

    /// <summary>Within matched sets, where each row serves once.</summary>
    MatchedSets,

    /// <summary>Within sets that hold every row, where one row of either arm may serve many of the other.</summary>
    FullSets,

    /// <summary>By matching with replacement, where a donor may serve many rows.</summary>
    ReusedDonors,
}
