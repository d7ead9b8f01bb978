namespace PropensityMatching;

/// <summary>Equal donors in a matched set: their positions, and how many donors the set has up to their last.</summary>
internal readonly record struct DonorGroup(Run Positions, int CumulativeCount);
