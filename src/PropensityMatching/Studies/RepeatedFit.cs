namespace PropensityMatching;

/// <summary>An estimator that is about to be run several times, whatever its type.</summary>
internal sealed record RepeatedFit(
    StudySettings Study, OutcomeColumns Outcome, Func<StudyData, EffectResult> Fit, Execution Execution)
{
    public bool UsesPercentiles { get; private init; }

    public IProgress<ReplicateProgress>? Progress { get; init; }

    /// <summary>The columns that the study's formulas and the effect's use.</summary>
    public IEnumerable<string> Covariates =>
        Study.Formulas.Append(Outcome.Covariates).Concat(Study.ReweightingFormulas)
            .OfType<Formula>()
            .SelectMany(formula => formula.Columns);

    public static RepeatedFit Of<TSelf, TResult>(
        Estimator<TSelf, TResult> estimator, IProgress<ReplicateProgress>? progress, CancellationToken cancellation)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        StudySettings study = Require.NotNull(estimator).StudySettings;
        var execution = new Execution(study.MaxThreads ?? Execution.AllCores.Threads, cancellation);
        return new RepeatedFit(study, estimator.OutcomeColumns, data => estimator.Fit(data, cancellation), execution)
        {
            UsesPercentiles = estimator.UsesPercentiles,
            Progress = progress,
        };
    }

    /// <summary>Does the work for each of so many data sets or levels, and reports how many are done.</summary>
    public void ForEach(int count, Action<int> work)
    {
        ProgressCounter? counter = Progress is null ? null : new ProgressCounter(count, Progress);
        Execution.For(count, (index, _) =>
        {
            work(index);
            counter?.CountOne();
        });
    }
}
