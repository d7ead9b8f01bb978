namespace PropensityMatching;

/// <summary>What the four estimators state alike.</summary>
internal sealed record EstimatorSettings(StudySettings Study, Combination Combination, string[] Responses)
{
    /// <summary>The stated method; null for the default.</summary>
    public VarianceMethod? Variance { get; init; }

    /// <summary>What is wrong with the stated method, if anything.</summary>
    public string? Doubt { get; init; }

    public double ConfidenceLevel { get; init; } = 0.95;

    public Alternative Alternative { get; init; }

    /// <summary>
    /// How the arms' outcomes are averaged. Survival effects know only normalized weights and the sieve.
    /// </summary>
    public Averaging Averaging => Study.Adjustment switch
    {
        IReplacementMatching matching when matching.CorrectsBias(IsSurvival) => Averaging.Sieve,
        WeightingAdjustment { IsNormalized: false } => Averaging.Unnormalized,
        AugmentedWeightingAdjustment => Averaging.Prognostic,
        MultiplyRobustWeightingAdjustment => Averaging.Calibrated,
        _ => Averaging.Normalized,
    };

    private bool IsSurvival => Combination.Effect is EffectKind.HazardRatio or EffectKind.RestrictedMean;
}
