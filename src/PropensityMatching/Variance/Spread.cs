namespace PropensityMatching;

/// <summary>What a variance engine has learnt, as a function that gives the spread of any contrast.</summary>
internal delegate Spread Uncertainty(Contrast contrast);

/// <summary>The sampling variation of one contrast.</summary>
internal sealed record Spread(
    double Variance, double DegreesOfFreedom = double.PositiveInfinity, double[]? Replicates = null);
