namespace PropensityMatching;

/// <summary>What all estimators state alike.</summary>
internal sealed record EstimatorSettings(StudySettings Study, Combination Combination, string[] Responses)
{
    /// <summary>The stated method; null for the default.</summary>
    public VarianceMethod? Variance { get; init; }

    /// <summary>What is wrong with the stated method, if anything.</summary>
    public string? Caveat { get; init; }

    public double ConfidenceLevel { get; init; } = 0.95;

    public Alternative Alternative { get; init; }

    public Averaging Averaging => Combination.Averaging;
}
