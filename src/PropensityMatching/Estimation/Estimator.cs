namespace PropensityMatching;

/// <summary>
/// The options shared by all estimators. An estimator is immutable, holds no data, and is safe to share between
/// threads.
/// </summary>
/// <typeparam name="TSelf">The estimator, which each option returns.</typeparam>
/// <typeparam name="TResult">Its result.</typeparam>
[TypeFormatterSource]
public abstract partial class Estimator<TSelf, TResult>
    where TSelf : Estimator<TSelf, TResult>
    where TResult : EffectResult
{
    private protected Estimator(StudySettings study, EffectTraits effect, string[] responses)
    {
        ModelChecks.Validate(study);
        Settings = new EstimatorSettings(study, Combination.Of(study, effect), responses);
        study.Adjustment.ValidateOutcome(study, responses, effect.IsSurvival);
        ModelChecks.ValidateReweightings(study, responses, effect.IsSurvival);
    }

    private protected EstimatorSettings Settings { get; private set; }

    private protected StudySettings Study => Settings.Study;

    /// <summary>The columns that the effect reads.</summary>
    private protected virtual OutcomeColumns Outcome => new(Settings.Responses);

    /// <summary>States the variance method, in place of the one that is valid by default.</summary>
    /// <exception cref="InvalidOperationException">It does not apply here. The message names those that do.</exception>
    public TSelf WithVariance(VarianceMethod method) =>
        With(copy =>
            copy.Settings = Settings with
            {
                Caveat = Settings.Combination.CaveatAbout(Require.NotNull(method)),
                Variance = method,
            });

    /// <summary>Sets the level of the intervals. The default is 0.95.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public TSelf WithConfidenceLevel(double level) =>
        With(copy => copy.Settings = Settings with { ConfidenceLevel = Require.Probability(level) });

    /// <summary>Makes the comparisons of the arms one-sided. Each arm's own interval stays two-sided.</summary>
    public TSelf WithAlternative(Alternative alternative) =>
        With(copy => copy.Settings = Settings with { Alternative = Require.Defined(alternative) });

    /// <summary>Adjusts the data, and estimates the effect and its variance.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">
    /// A model cannot be fitted, or the effect has no finite estimate.
    /// </exception>
    public TResult Fit(StudyData data) => Fit(data, null, CancellationToken.None);

    /// <inheritdoc cref="Fit(StudyData, IProgress{ReplicateProgress}, CancellationToken)"/>
    public TResult Fit(StudyData data, CancellationToken cancellationToken) => Fit(data, null, cancellationToken);

    /// <inheritdoc cref="Fit(StudyData, IProgress{ReplicateProgress}, CancellationToken)"/>
    public TResult Fit(StudyData data, IProgress<ReplicateProgress>? progress) =>
        Fit(data, progress, CancellationToken.None);

    /// <inheritdoc cref="Fit(StudyData)"/>
    /// <remarks>Progress follows any learning of scores, and then counts any replicates.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public TResult Fit(StudyData data, IProgress<ReplicateProgress>? progress, CancellationToken cancellationToken)
    {
        TResult FitUnder(CancellationToken token)
        {
            if (Study.Adjustment.MostMatchesToTry is int most)
            {
                return FitChoosingMatches(data, most, progress, token);
            }

            List<StudyWarning> warnings = [];
            return FitOn(FitScores(data, warnings, progress, token), warnings, progress);
        }

        return Workspace.Hold(() => Cancellable.Run(FitUnder, cancellationToken));
    }

    /// <summary>The effect, the study and the variance method, a line for each setting.</summary>
    public sealed override string ToString() => SettingsText.Of(Settings, Describe());

    internal TResult FitSample(
        AdjustedSample sample, IProgress<ReplicateProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        SampleReuse.Check(sample, Study, Outcome, cancellation);

        // Models are shared by reference, so the fit goes on with the sample's own copy of the settings.
        EstimatorSettings settings = Settings with { Study = sample.Fitted.Settings };
        TResult FitUnder(CancellationToken token) =>
            ResultOf(new Analysis(sample, settings, progress) { Execution = Execution.Of(Study.MaxThreads, token) });
        return Workspace.Hold(() => Cancellable.Run(FitUnder, cancellation));
    }

    /// <summary>The effect and its options, in a line.</summary>
    private protected virtual string Describe() =>
        $"{Settings.Combination.Effect.Name} of {string.Join(", ", Settings.Responses)}";

    private protected abstract TResult Estimate(Analysis analysis);

    private protected TSelf With(Action<TSelf> change)
    {
        var copy = (TSelf)MemberwiseClone();
        change(copy);
        return copy;
    }

    // The effect's own estimate, and what every result has beside it.
    private TResult ResultOf(Analysis analysis)
    {
        Cohort cohort = analysis.Cohort;
        bool isCrude = !Study.Traits.Adjusts && ReferenceEquals(WithoutOwnModel(), this);
        return Estimate(analysis) with
        {
            Outcomes = ValueList.Of(Settings.Responses),
            Crude = isCrude ? null : new(() => FitCrude(cohort)),
        };
    }
}
