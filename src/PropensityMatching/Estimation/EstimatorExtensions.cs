namespace PropensityMatching;

// As overloads of the estimator's own Fit, these would make Fit(null) ambiguous in programs that already compile.
/// <summary>Fits any estimator to an adjusted sample, to completed data sets, or within subgroups.</summary>
public static partial class EstimatorExtensions
{
    /// <summary>Gives the result of fitting the sample's data, without adjusting it again.</summary>
    /// <param name="estimator">An estimator of the study that made the sample.</param>
    /// <param name="sample">The sample, from <see cref="Study.Adjust(StudyData)"/>. It is only read.</param>
    /// <exception cref="ArgumentException">The sample comes from another study.</exception>
    /// <exception cref="InvalidOperationException">The study weights for attrition.</exception>
    /// <exception cref="StudyDataException">The outcome has a fault, or is missing in a row of the sample.</exception>
    /// <exception cref="EstimationException">The effect has no finite estimate.</exception>
    public static TResult Fit<TSelf, TResult>(this Estimator<TSelf, TResult> estimator, AdjustedSample sample)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        estimator.Fit(sample, null, CancellationToken.None);

    /// <summary>Gives the result of fitting the sample's data, with progress and cancellation.</summary>
    /// <param name="estimator">An estimator of the study that made the sample.</param>
    /// <param name="sample">The sample, from <see cref="Study.Adjust(StudyData)"/>. It is only read.</param>
    /// <param name="progress">Counts replicates; may be null.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static TResult Fit<TSelf, TResult>(
        this Estimator<TSelf, TResult> estimator,
        AdjustedSample sample,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        Require.NotNull(estimator).FitSample(Require.NotNull(sample), progress, cancellationToken);
}
