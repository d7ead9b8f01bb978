namespace PropensityMatching;

/// <summary>The order in which units choose their partners in greedy pair matching.</summary>
/// <remarks>Units with equal scores choose in an order drawn from the seed, never in the order of their rows.</remarks>
public enum GreedyOrder
{
    /// <summary>
    /// From the highest score down. Treated units with high propensity scores have the fewest close controls, so this
    /// serves the hardest to match first.
    /// </summary>
    HighestScoreFirst,

    /// <summary>From the lowest score up.</summary>
    LowestScoreFirst,

    /// <summary>In a random order drawn from the seed.</summary>
    Random,
}
