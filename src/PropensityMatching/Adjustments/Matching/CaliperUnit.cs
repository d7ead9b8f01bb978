namespace PropensityMatching;

/// <summary>The unit of a caliper's width.</summary>
public enum CaliperUnit
{
    /// <summary>Standard deviations of the score over all rows, on the matching scale.</summary>
    StandardDeviations,

    /// <summary>The matching scale's own unit: probability, or log odds.</summary>
    Score,
}
