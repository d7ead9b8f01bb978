namespace PropensityMatching;

/// <summary>
/// How confounding is removed: the treatment, the score models, the adjustment, the estimand and any survey design. A
/// study is immutable, holds no data, and is safe to share between threads.
/// </summary>
/// <remarks>
/// Each <c>With…</c> method throws <see cref="ArgumentException"/> at once for a bad argument, and they may come in any
/// order. <see cref="Adjust(StudyData)"/> and the estimators throw <see cref="InvalidOperationException"/> for
/// settings that do not go together, and name those that do.
/// </remarks>
[TypeFormatterSource]
public sealed partial class Study
{
    private readonly StudySettings _settings;

    private Study(StudySettings settings) => _settings = settings;

    internal StudySettings Settings => _settings;

    /// <summary>
    /// Starts a study. Until told otherwise, it matches one nearest neighbour with replacement for the ATE.
    /// </summary>
    /// <param name="treatment">
    /// The treatment column: 0 and 1, false and true, or two values of which one is stated.
    /// </param>
    public static Study Of(string treatment) => new(new StudySettings(Require.Column(treatment)));

    /// <summary>States which of the treatment's two values is the treated one.</summary>
    public Study WithTreatedValue(string value) => new(_settings with { TreatedValue = Require.Column(value) });

    /// <inheritdoc cref="WithTreatedValue(string)"/>
    public Study WithTreatedValue(double value) =>
        WithTreatedValue(Phrases.Exact(Require.That(double.IsFinite(value), value, "finite")));

    /// <inheritdoc cref="WithTreatedValue(string)"/>
    public Study WithTreatedValue(bool value) => WithTreatedValue(value ? "true" : "false");

    /// <summary>States a logistic propensity model.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    public Study WithPropensity(string formula) => WithPropensity(PropensityModel.Logistic(formula));

    /// <summary>
    /// States the propensity models. Double score matching and multiply robust weighting take several.
    /// </summary>
    public Study WithPropensity(params PropensityModel[] models) =>
        new(_settings with { Propensity = Require.Some(models) });

    /// <summary>States the models of the outcome, for the adjustments that use them.</summary>
    public Study WithPrognostic(params PrognosticModel[] models) =>
        new(_settings with { Prognostic = Require.Some(models) });

    /// <summary>States the adjustment.</summary>
    public Study WithAdjustment(Adjustment adjustment) =>
        new(_settings with { Adjustment = Require.NotNull(adjustment) });

    /// <summary>States the target population. The default is the ATE, or the ATT for pairs.</summary>
    public Study WithEstimand(Estimand estimand) => new(_settings with { StatedEstimand = Require.Defined(estimand) });

    /// <summary>States the survey design, so that effects are those of the population sampled.</summary>
    public Study WithSurvey(SurveyDesign design) => new(_settings with { Survey = Require.NotNull(design) });

    /// <summary>States what to do about missing values. The default refuses them.</summary>
    public Study WithMissingValues(MissingValues policy) =>
        new(_settings with { MissingValues = Require.Defined(policy) });

    /// <summary>Adds covariates to the balance table that no model uses. A second call replaces the first.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    public Study WithBalance(string formula) => new(_settings with { BalanceFormula = Formula.Parse(formula) });

    /// <summary>Sets the seed of the replicates, and of the choice among tied partners. The default is 1.</summary>
    public Study WithSeed(int seed) => new(_settings with { Seed = seed });

    /// <summary>
    /// Limits the threads that a fit uses, which changes no result. The default is one for each core.
    /// </summary>
    public Study WithMaxThreads(int threads) => new(_settings.WithMaxThreads(threads));

    /// <summary>Fits the scores, then matches or weights. It reads no outcome, except in a prognostic model.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">A model cannot be fitted, or no rows are left to compare.</exception>
    public AdjustedSample Adjust(StudyData data) => Adjust(data, CancellationToken.None);

    /// <inheritdoc cref="Adjust(StudyData)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public AdjustedSample Adjust(StudyData data, CancellationToken cancellationToken) =>
        Adjust(data, progress: null, cancellationToken);

    /// <inheritdoc cref="Adjust(StudyData, CancellationToken)"/>
    /// <remarks>Progress follows the learning of scores, so a study without a learned model reports none.</remarks>
    public AdjustedSample Adjust(
        StudyData data, IProgress<ReplicateProgress>? progress, CancellationToken cancellationToken)
    {
        ModelChecks.Validate(_settings);
        List<StudyWarning> warnings = [];
        AdjustedSample AdjustUnder(CancellationToken token) =>
            new(FittedSample.Of(data, _settings, OutcomeColumns.None, warnings, token, progress), warnings);
        return Cancellable.Run(AdjustUnder, cancellationToken);
    }

    /// <summary>The treatment, the models, the adjustment and the other settings, a line for each.</summary>
    public override string ToString() => SettingsText.Of(_settings);

    /// <summary>The difference in means. A 0/1 outcome also gets the risk ratio and the odds ratio.</summary>
    /// <param name="outcome">The outcome column.</param>
    public MeanDifferenceEstimator MeanDifference(string outcome) => new(_settings, Require.Column(outcome));

    /// <summary>
    /// The differences between the arms' quantiles, all from one adjustment and one set of replicates. It takes every
    /// value as observed: for follow-up times, which are censored, use <see cref="SurvivalTime"/>.
    /// </summary>
    /// <param name="outcome">The outcome column.</param>
    /// <param name="probabilities">One or more probabilities, each above 0 and below 1.</param>
    public QuantileDifferenceEstimator QuantileDifference(string outcome, params double[] probabilities) =>
        new(
            _settings,
            Require.Column(outcome),
            Array.ConvertAll(Require.Some(probabilities), probability =>
                Require.Probability(probability, nameof(probabilities))));
}
