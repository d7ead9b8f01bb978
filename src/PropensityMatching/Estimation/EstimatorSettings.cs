namespace PropensityMatching;

/// <summary>What all estimators state alike.</summary>
internal sealed record EstimatorSettings(StudySettings Study, Combination Combination, string[] Responses)
{
    /// <summary>The stated method; null for the default.</summary>
    public VarianceMethod? Variance { get; init; }

    /// <summary>What is wrong with the stated method, if anything.</summary>
    public string? Caveat { get; init; }

    /// <summary>The regression that is fitted in the adjusted sample, if one was asked for.</summary>
    public Adjustment? Regression { get; init; }

    public double ConfidenceLevel { get; init; } = 0.95;

    public Alternative Alternative { get; init; }

    public Averaging Averaging => Combination.Averaging;

    /// <summary>Whether the bias of matching is taken off this effect by a regression.</summary>
    public bool CorrectsBias => Averaging == Averaging.BiasCorrected;

    /// <summary>The stated method, or else the default.</summary>
    /// <exception cref="InvalidOperationException">There is none, or it does not serve so many arms.</exception>
    public VarianceMethod RequireVariance()
    {
        VarianceMethod method = Variance ?? Combination.RequireDefault();
        return Study.Arms is null || method.ServesManyArms
            ? method
            : throw new InvalidOperationException(
                $"The variance '{method}' is derived for two arms. Leave it out, and the default serves any number.");
    }
}
