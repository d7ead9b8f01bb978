namespace PropensityMatching;

// Many outcomes on one sample.
public static partial class EstimatorExtensions
{
    /// <summary>
    /// Fits an estimator for each of many outcomes to one sample, in parallel. An outcome that cannot be fitted is
    /// listed with its reason, and the others go on.
    /// </summary>
    /// <param name="sample">The sample, from the study that makes the estimators.</param>
    /// <param name="outcomes">The outcomes' names, such as their columns.</param>
    /// <param name="estimatorOf">Gives the estimator for a name.</param>
    /// <param name="progress">Counts the outcomes.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="ArgumentException">A name is blank or repeated, or the sample is of another study.</exception>
    /// <exception cref="EstimationException">No outcome can be fitted.</exception>
    public static OutcomesResult FitOutcomes<TSelf, TResult>(
        this AdjustedSample sample,
        IEnumerable<string> outcomes,
        Func<string, Estimator<TSelf, TResult>> estimatorOf,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        var many = new ManyOutcomes(Require.NotNull(sample), progress, cancellationToken);
        string[] names = ManyOutcomes.RequireDistinct(outcomes, nameof(outcomes));
        Estimator<TSelf, TResult>[] estimators = [.. names.Select(Require.NotNull(estimatorOf))];
        return many.Fit(names.Length, index =>
            many.Try(new() { Name = names[index] }, () => estimators[index].Fit(sample, null, cancellationToken)));
    }

    /// <summary>Fits an estimator for each of many outcomes to one sample, in parallel.</summary>
    public static OutcomesResult FitOutcomes<TSelf, TResult>(
        this AdjustedSample sample, IEnumerable<string> outcomes, Func<string, Estimator<TSelf, TResult>> estimatorOf)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        sample.FitOutcomes(outcomes, estimatorOf, null, CancellationToken.None);

    /// <summary>
    /// Fits a survival estimator to each code in a long table of events, in parallel. A code that cannot be fitted is
    /// listed with its reason, and the others go on. The sample's warnings of balance stand for all of them: no code
    /// gets its own estimate of the bias that imbalance leaves.
    /// </summary>
    /// <param name="sample">The sample, from the study that makes the estimator.</param>
    /// <param name="events">The table.</param>
    /// <param name="estimatorOf">
    /// Gives the estimator for a follow-up that stands for every code, such as <c>study.HazardRatio</c>.
    /// </param>
    /// <param name="progress">Counts the outcomes.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="ArgumentException">The sample is of another study, or the follow-up was changed.</exception>
    /// <exception cref="InvalidOperationException">The adjustment cannot leave out earlier cases.</exception>
    /// <exception cref="StudyDataException">A key, code or time is absent, missing or unfit.</exception>
    /// <exception cref="EstimationException">No outcome can be fitted.</exception>
    public static OutcomesResult FitOutcomes<TSelf, TResult>(
        this AdjustedSample sample,
        OutcomeEvents events,
        Func<FollowUp, Estimator<TSelf, TResult>> estimatorOf,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellationToken)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult
    {
        var many = new ManyOutcomes(Require.NotNull(sample), progress, cancellationToken);
        Estimator<TSelf, TResult> estimator = Require.NotNull(estimatorOf)(Require.NotNull(events).FollowUp);
        FollowUp followUp = Require.NotNull(estimator).OutcomeColumns.FollowUp is FollowUp stated
            && stated.WithoutCensoringWeights().Equals(events.FollowUp)
                ? stated
                : throw new ArgumentException(
                    "The estimator must be of the follow-up that it is given, with no option but WithCensoring.",
                    nameof(estimatorOf));
        if (events.LeavesOutEarlierCases
            && estimator.StudySettings.Traits.Averaging is not (Averaging.Normalized or Averaging.BiasCorrected))
        {
            throw new InvalidOperationException(
                $"The adjustment {estimator.StudySettings.Traits.Name} predicts an outcome for every row, so it does "
                + "not go with WithoutEarlierCases. Use weighting, matching or stratification.");
        }

        Func<FollowUpData, TResult> fit = estimator.FitterOn(sample, cancellationToken);
        var joined = new JoinedEvents(events, sample.Fitted.Sample);
        ManyOutcomes.Attempt FitCode(int index)
        {
            FittedOutcome counted = joined.Read(index, out FollowUpData? ofCode);
            return ofCode is null
                ? new(counted, null)
                : many.Try(counted, () => fit(ofCode with { Definition = followUp }));
        }

        return many.Fit(joined.Names.Length, FitCode) with { Events = events.ToString() };
    }

    /// <summary>Fits a survival estimator to each code in a long table of events, in parallel.</summary>
    public static OutcomesResult FitOutcomes<TSelf, TResult>(
        this AdjustedSample sample, OutcomeEvents events, Func<FollowUp, Estimator<TSelf, TResult>> estimatorOf)
        where TSelf : Estimator<TSelf, TResult>
        where TResult : EffectResult =>
        sample.FitOutcomes(events, estimatorOf, null, CancellationToken.None);
}
