namespace PropensityMatching;

/// <summary>What a subgroup analysis reads of one level's result, whether it is pooled or not.</summary>
/// <param name="Estimates">The main effect in each data set.</param>
/// <param name="Main">The main effect, pooled if there are several data sets.</param>
/// <param name="Fits">The fit to each data set: one, unless they were imputed.</param>
/// <param name="Warnings">The result's warnings.</param>
internal sealed record LevelFit(
    Effect[] Estimates, Effect Main, IReadOnlyList<EffectResult> Fits, IReadOnlyList<StudyWarning> Warnings)
{
    /// <summary>How the data sets were completed; null if they were not.</summary>
    public string? ImputationMethod { get; private init; }

    /// <summary>The main effect in each data set as the test takes it: normal, on the scale of its interval.</summary>
    public WaldInterval[] Normals { get; } = Array.ConvertAll(Estimates, NormalOf);

    public double Estimate => Normals.Average(normal => normal.Estimate);

    /// <summary>
    /// Those of one data set's variance. With clusters they are the design's: the lower ones of an interval answer to
    /// large cluster effects, which cancel between levels.
    /// </summary>
    public double DegreesOfFreedom =>
        HasClusters ? Cohort.DegreesOfFreedom : 1 / Normals.Average(normal => 1 / normal.DegreesOfFreedom);

    /// <summary>Whether its rows may share sampling units with another level's.</summary>
    public bool SharesUnits => HasClusters || Cohort.Survey?.Replicates.Length > 0;

    private Cohort Cohort => Fits[0].Sample.Fitted.Cohort;

    private bool HasClusters => Cohort.Settings.Survey?.Clusters is not null;

    public static LevelFit Of(EffectResult result) =>
        new([result.Effects[0]], result.Effects[0], [result], result.Warnings);

    public static LevelFit Of(PooledResult result) =>
        new([.. result.Results.Select(fit => fit.Effects[0])], result.Effects[0], result.Results, result.Warnings)
        {
            ImputationMethod = result.ImputationMethod,
        };

    // With few events a logarithm may be infinite, and an arm with none seems to have no variance.
    private static WaldInterval NormalOf(Effect effect) =>
        effect.Basis.Interval is FewEventsInterval few
        && few.Counts is { Scale: not ContrastScale.Identity } or { Fewest: 0 }
            ? few.Approximation
            : new(RubinsRules.EstimateOf(effect), RubinsRules.ErrorOf(effect), effect.DegreesOfFreedom);
}
