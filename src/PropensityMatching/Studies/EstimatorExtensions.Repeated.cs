namespace PropensityMatching;

// Analyses that run any estimator several times: on completed data sets, and within subgroups. Progress comes only
// with a token, since an overload without one would make a last argument of default ambiguous.
public static partial class EstimatorExtensions
{
    /// <summary>
    /// Analyses each completed data set in full, scores and matches included, and pools the effects by Rubin's rules.
    /// </summary>
    /// <param name="estimator">The analysis.</param>
    /// <param name="completed">Two or more completed copies of one data set, from any imputation.</param>
    /// <exception cref="ArgumentException">There are fewer than two data sets.</exception>
    /// <exception cref="StudyDataException">A data set has a fault.</exception>
    /// <exception cref="EstimationException">A data set cannot be fitted.</exception>
    public static PooledResult FitImputed<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, IEnumerable<StudyData> completed)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitImputed(completed, CancellationToken.None);

    /// <inheritdoc cref="FitImputed{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData})"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PooledResult FitImputed<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, IEnumerable<StudyData> completed, CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitImputed(completed, progress: null, cancellationToken);

    /// <inheritdoc cref="FitImputed{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData})"/>
    /// <remarks>Progress counts the data sets.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PooledResult FitImputed<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        var imputed = new ImputedAnalysis(RepeatedFit.Of(estimator, progress, cancellationToken), completed);
        return imputed.Pool();
    }

    /// <summary>
    /// Analyses each level of a column in full, scores and matches included, and tests whether the main effect differs
    /// between them. A level that cannot be fitted is reported with its reason, and the others go on.
    /// </summary>
    /// <param name="estimator">The analysis.</param>
    /// <param name="data">The data of all levels.</param>
    /// <param name="by">The column of levels, known before treatment.</param>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">No level can be fitted.</exception>
    public static SubgroupResult<TResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, StudyData data, string by)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroups(data, by, CancellationToken.None);

    /// <inheritdoc cref="FitSubgroups{TSelf, TResult}(Estimator{TSelf, TResult}, StudyData, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<TResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, StudyData data, string by, CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroups(data, by, progress: null, cancellationToken);

    /// <inheritdoc cref="FitSubgroups{TSelf, TResult}(Estimator{TSelf, TResult}, StudyData, string)"/>
    /// <remarks>Progress counts the levels.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<TResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        StudyData data,
        string by,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        RepeatedFit fit = RepeatedFit.Of(estimator, progress, cancellationToken);
        return new SubgroupAnalysis(fit, [Require.NotNull(data)], Require.Column(by))
            .Run(level => estimator.Fit(level[0], cancellationToken), result => LevelFit.Of(result));
    }

    /// <summary>
    /// Analyses each level of a column in each completed data set, and pools the levels and their test.
    /// </summary>
    /// <param name="estimator">The analysis.</param>
    /// <param name="completed">Two or more completed copies of one data set, best imputed within the levels.</param>
    /// <param name="by">The column of levels, known before treatment.</param>
    /// <exception cref="ArgumentException">There are fewer than two data sets.</exception>
    /// <exception cref="StudyDataException">A data set has a fault.</exception>
    /// <exception cref="EstimationException">No level can be fitted.</exception>
    public static SubgroupResult<PooledResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, IEnumerable<StudyData> completed, string by)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroups(completed, by, CancellationToken.None);

    /// <inheritdoc cref="FitSubgroups{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData}, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<PooledResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        string by,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroups(completed, by, progress: null, cancellationToken);

    /// <inheritdoc cref="FitSubgroups{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData}, string)"/>
    /// <remarks>Progress counts the levels.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<PooledResult> FitSubgroups<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        string by,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        RepeatedFit fit = RepeatedFit.Of(estimator, progress, cancellationToken);
        var imputed = new ImputedAnalysis(fit, completed, Require.Column(by));
        return new SubgroupAnalysis(fit, imputed.DataSets, by).Run(imputed.PoolPart, LevelFit.Of);
    }
}
