namespace PropensityMatching;

/// <summary>Writes one replicate: the factor on each unit's weight, and how many times the unit was drawn.</summary>
internal delegate void DrawReplicate(int index, double[] multipliers, int[] copies);

/// <summary>A set of replicates, each of them another weight vector for the same analysis.</summary>
/// <param name="Count">The number of replicates.</param>
/// <param name="CreateDraw">Called once for each thread.</param>
/// <param name="DegreesOfFreedom">Those of the variance.</param>
/// <param name="Scales">The factor on each squared deviation; null for random replicates.</param>
internal sealed record ReplicatePlan(
    int Count, Func<DrawReplicate> CreateDraw, double DegreesOfFreedom, double[]? Scales = null);
