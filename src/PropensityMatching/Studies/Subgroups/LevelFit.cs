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

    /// <summary>
    /// Those that the level gives the test. With clusters they are the design's: the lower ones of an interval answer
    /// to large cluster effects, which cancel between levels.
    /// </summary>
    public double DegreesOfFreedom =>
        Fits is [{ Sample.Fitted.Cohort: { Settings.Survey.Clusters: not null } cohort }]
            ? cohort.DegreesOfFreedom
            : Main.DegreesOfFreedom;

    public static LevelFit Of(EffectResult result) =>
        new([result.Effects[0]], result.Effects[0], [result], result.Warnings);

    public static LevelFit Of(PooledResult result) =>
        new([.. result.Results.Select(fit => fit.Effects[0])], result.Effects[0], result.Results, result.Warnings)
        {
            ImputationMethod = result.ImputationMethod,
        };
}
