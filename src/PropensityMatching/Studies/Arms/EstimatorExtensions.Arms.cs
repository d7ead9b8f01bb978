namespace PropensityMatching;

// Any estimator on a treatment with several arms.
public static partial class EstimatorExtensions
{
    /// <summary>
    /// Compares every pair of 2 to 20 arms in one target population, on one multinomial score. For the ATT that
    /// population is the arm that <see cref="Study.WithTreatedValue(string)"/> names, and for the ATC the reference.
    /// </summary>
    /// <param name="estimator">The analysis.</param>
    /// <param name="data">The data of all arms.</param>
    /// <param name="reference">The arm against which the others are compared first.</param>
    /// <exception cref="InvalidOperationException">The study does not serve so many arms.</exception>
    /// <exception cref="StudyDataException">The data has a fault, or lacks the reference.</exception>
    /// <exception cref="EstimationException">A model or a pair cannot be fitted.</exception>
    public static ArmsResult<TResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, StudyData data, string reference)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult => estimator.FitArms(data, reference, progress: null, CancellationToken.None);

    /// <inheritdoc cref="FitArms{TSelf, TResult}(Estimator{TSelf, TResult}, StudyData, string)"/>
    /// <remarks>Progress, which may be null, counts the pairs.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ArmsResult<TResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        StudyData data,
        string reference,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        ArmsResult<TResult> FitUnder(CancellationToken token)
        {
            RepeatedFit fit = RepeatedFit.Of(estimator, progress, token);
            var arms = new ArmsAnalysis<TSelf, TResult>(estimator, fit, [Require.NotNull(data)], reference);
            return arms.Run(pair => arms.Fit(0, pair), result => PairFit.Of(result));
        }

        return Cancellable.Run(FitUnder, cancellationToken);
    }

    /// <inheritdoc cref="FitArms{TSelf, TResult}(Estimator{TSelf, TResult}, StudyData, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ArmsResult<TResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        StudyData data,
        string reference,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult => estimator.FitArms(data, reference, progress: null, cancellationToken);

    /// <summary>Compares every pair of arms in each completed data set, and pools the pairs and their tests.</summary>
    /// <param name="estimator">The analysis.</param>
    /// <param name="completed">Two or more completed copies of one data set.</param>
    /// <param name="reference">The arm against which the others are compared first.</param>
    /// <exception cref="InvalidOperationException">The study does not serve so many arms.</exception>
    /// <exception cref="StudyDataException">The data has a fault, or lacks the reference.</exception>
    /// <exception cref="EstimationException">A model or a pair cannot be fitted.</exception>
    public static ArmsResult<PooledResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator, IEnumerable<StudyData> completed, string reference)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult => estimator.FitArms(completed, reference, progress: null, CancellationToken.None);

    /// <inheritdoc cref="FitArms{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData}, string)"/>
    /// <remarks>Progress, which may be null, counts the pairs.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ArmsResult<PooledResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        string reference,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        ArmsResult<PooledResult> FitUnder(CancellationToken token)
        {
            RepeatedFit fit = RepeatedFit.Of(estimator, progress, token);
            var imputed = new ImputedAnalysis(fit, completed);
            var arms = new ArmsAnalysis<TSelf, TResult>(estimator, fit, imputed.DataSets, reference);
            return arms.Run(pair => imputed.PoolPart(dataSet => arms.Fit(dataSet, pair)), PairFit.Of);
        }

        return Cancellable.Run(FitUnder, cancellationToken);
    }

    /// <inheritdoc cref="FitArms{TSelf, TResult}(Estimator{TSelf, TResult}, IEnumerable{StudyData}, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ArmsResult<PooledResult> FitArms<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        IEnumerable<StudyData> completed,
        string reference,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult => estimator.FitArms(completed, reference, progress: null, cancellationToken);
}
