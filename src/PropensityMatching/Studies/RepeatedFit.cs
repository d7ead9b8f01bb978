namespace PropensityMatching;

/// <summary>An estimator that is about to be run several times, whatever its type.</summary>
internal sealed record RepeatedFit(
    StudySettings Study, OutcomeColumns Outcome, Func<StudyData, EffectResult> Fit, Execution Execution)
{
    public bool UsesPercentiles { get; private init; }

    /// <summary>The columns that the study's formulas and the effect's use.</summary>
    public IEnumerable<string> Covariates =>
        Study.Formulas.Append(Outcome.Covariates).Append(Study.Attrition)
            .OfType<Formula>()
            .SelectMany(formula => formula.Columns);

    public static RepeatedFit Of<TSelf, TResult>(Estimator<TSelf, TResult> estimator, CancellationToken cancellation)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        StudySettings study = Require.NotNull(estimator).StudySettings;
        var execution = new Execution(study.MaxThreads ?? Execution.AllCores.Threads, cancellation);
        return new RepeatedFit(study, estimator.OutcomeColumns, data => estimator.Fit(data, cancellation), execution)
        {
            UsesPercentiles = estimator.UsesPercentiles,
        };
    }
}
