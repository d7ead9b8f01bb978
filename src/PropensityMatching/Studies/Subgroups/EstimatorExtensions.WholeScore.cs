namespace PropensityMatching;

// Subgroups that share one propensity model.
public static partial class EstimatorExtensions
{
    /// <summary>
    /// Like FitSubgroups, but the propensity model is fitted once, to all levels, so that small levels can be analysed.
    /// Matches, weights and models of the outcome are still each level's own. The intervals take the score as known.
    /// </summary>
    /// <param name="estimator">The analysis, whose propensity model must have the column of levels.</param>
    /// <param name="data">The data of all levels.</param>
    /// <param name="by">The column of levels, known before treatment.</param>
    /// <exception cref="InvalidOperationException">No propensity model is fitted, or it lacks that column.</exception>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">The score cannot be fitted, or no level can.</exception>
    public static SubgroupResult<TResult> FitSubgroupsOnWholeScore<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, StudyData data, string by)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroupsOnWholeScore(data, by, progress: null, CancellationToken.None);

    /// <inheritdoc cref="FitSubgroupsOnWholeScore{TSelf, TResult}(Estimator{TSelf, TResult}, StudyData, string)"/>
    /// <remarks>Progress counts the levels.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<TResult> FitSubgroupsOnWholeScore<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        StudyData data,
        string by,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        RepeatedFit fit = RepeatedFit.Of(estimator, progress, cancellationToken);
        var score = new WholeScore(fit, Require.Column(by));
        TSelf ofLevels = estimator.Under(score.OfLevels);
        return new SubgroupAnalysis(fit, [score.AddTo(Require.NotNull(data))], by, score.Warnings)
            .Run(level => ofLevels.Fit(level[0], cancellationToken), result => LevelFit.Of(result));
    }

    /// <summary>The same in each completed data set, with the levels and their test pooled.</summary>
    /// <param name="estimator">The analysis, whose propensity model must have the column of levels.</param>
    /// <param name="completed">Two or more completed copies of one data set.</param>
    /// <param name="by">The column of levels, known before treatment.</param>
    /// <exception cref="ArgumentException">There are fewer than two data sets.</exception>
    /// <exception cref="InvalidOperationException">No propensity model is fitted, or it lacks that column.</exception>
    public static SubgroupResult<PooledResult> FitSubgroupsOnWholeScore<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, IEnumerable<StudyData> completed, string by)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.FitSubgroupsOnWholeScore(completed, by, progress: null, CancellationToken.None);

    /// <inheritdoc cref="FitSubgroupsOnWholeScore{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData},
    /// string)"/> <remarks>Progress counts the levels.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SubgroupResult<PooledResult> FitSubgroupsOnWholeScore<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        string by,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        RepeatedFit fit = RepeatedFit.Of(estimator, progress, cancellationToken);
        var score = new WholeScore(fit, Require.Column(by));
        TSelf ofLevels = estimator.Under(score.OfLevels);
        RepeatedFit inLevel = fit with { Fit = rows => ofLevels.Fit(rows, cancellationToken) };
        var imputed = new ImputedAnalysis(inLevel, completed, by);
        return new SubgroupAnalysis(fit, Array.ConvertAll(imputed.DataSets, score.AddTo), by, score.Warnings)
            .Run(imputed.PoolPart, LevelFit.Of);
    }
}
