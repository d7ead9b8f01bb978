namespace PropensityMatching;

// What a paper sets beside the pooled estimates.
public sealed partial record PooledResult
{
    /// <summary>The E-value of a pooled hazard ratio, or of a binary outcome's risk ratio; otherwise null.</summary>
    public EValue? EValue => Results[0] switch
    {
        HazardRatioResult => EValue.OfHazardRatio(
            Effects[0], rare: Results.Cast<HazardRatioResult>().All(result => result.HasRareEvent)),
        MeanDifferenceResult { RiskRatio.Name: string name }
            when Effects.FirstOrDefault(effect => effect.Name == name) is Effect ratio => EValue.OfRiskRatio(ratio),
        _ => null,
    };

    /// <summary>The baseline table of the study's covariates, with each figure averaged over the data sets.</summary>
    public BaselineTable Baseline() => Baseline(BaselineOptions.Default);

    /// <summary>A baseline table of any columns of the data, with each figure averaged over the data sets.</summary>
    /// <exception cref="ArgumentNullException">The options are null.</exception>
    /// <exception cref="StudyDataException">A column is not in the data, or cannot be summarized as asked.</exception>
    public BaselineTable Baseline(BaselineOptions options) =>
        new([.. Results.Select(result => result.Sample)], Require.NotNull(options));

    /// <summary>Each data set's <see cref="EffectResult.FitCrude"/>, pooled.</summary>
    /// <inheritdoc cref="EffectResult.FitCrude" path="/exception"/>
    public PooledResult FitCrude() => Results[0].Crude is null
        ? this
        : new PooledResult([.. Results.Select(result => result.FitCrude())], ImputationMethod, [])
        {
            ImputationReferences = ImputationReferences,
        };
}
