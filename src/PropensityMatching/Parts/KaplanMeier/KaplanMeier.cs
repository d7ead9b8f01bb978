namespace PropensityMatching;

/// <summary>
/// The Kaplan–Meier estimator on its own, with no treatment or adjustment; with competing events, Aalen and Johansen's.
/// It is immutable, holds no data, and is safe to share between threads.
/// </summary>
public sealed partial class KaplanMeier : ISetting
{
    private KaplanMeier(PartSettings settings) => Settings = settings;

    internal PartSettings Settings { get; }

    /// <summary>The curve of a follow-up.</summary>
    /// <exception cref="ArgumentException">The follow-up asks for censoring weights.</exception>
    public static KaplanMeier Of(FollowUp followUp) =>
        new(PartSettings.Of(followUp, "With Adjustment.None, its curves are weighted for censoring alone."));

    /// <summary>Weights the rows by a column. Errors and the log-rank test are then robust.</summary>
    public KaplanMeier WithWeights(string column) => new(Settings with { Weights = Require.Column(column) });

    /// <summary>Also gives a curve for each level of a column, and the log-rank test between them.</summary>
    public KaplanMeier WithGroups(string column) => new(Settings with { Groups = Require.Column(column) });

    /// <summary>
    /// States whose row each is. With <see cref="FollowUp.WithEntry"/>, rows that start where the last stopped are one
    /// follow-up. A person's other rows are a cluster, and errors and the log-rank test are then robust.
    /// </summary>
    public KaplanMeier WithPersons(string column) => new(Settings with { Persons = Require.Column(column) });

    /// <summary>Allows for dependence between rows with the same value of a column. Errors are then robust.</summary>
    public KaplanMeier WithClusters(string column) => new(Settings with { Clusters = Require.Column(column) });

    /// <summary>Says what to do about missing values. The default is to refuse them.</summary>
    /// <exception cref="ArgumentException">The policy is for covariates, of which a curve has none.</exception>
    public KaplanMeier WithMissingValues(MissingValues policy) =>
        policy is MissingValues.Refuse or MissingValues.DropRows
            ? new(Settings with { MissingValues = policy })
            : throw new ArgumentException("A curve has no covariates. Use Refuse or DropRows.", nameof(policy));

    /// <summary>Sets the level of the intervals. The default is 0.95.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public KaplanMeier WithConfidenceLevel(double level) =>
        new(Settings with { ConfidenceLevel = Require.Probability(level) });

    /// <summary>Limits the threads of a fit. The result does not depend on it.</summary>
    public KaplanMeier WithMaxThreads(int threads) =>
        new(Settings with { MaxThreads = Require.Between(threads, 1, 1024) });

    /// <summary>Estimates the curves.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    public KaplanMeierResult Fit(StudyData data) => Fit(data, CancellationToken.None);

    /// <inheritdoc cref="Fit(StudyData)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public KaplanMeierResult Fit(StudyData data, CancellationToken cancellationToken) =>
        Cancellable.Run(
            token => new KaplanMeierResult(Settings, new PartRows(data, Settings, covariates: null, token), ToString()),
            cancellationToken);

    /// <summary>The estimator in words.</summary>
    public override string ToString() =>
        (Settings.FollowUp.HasCompetingEvents ? "Aalen–Johansen" : "Kaplan–Meier")
        + $" curve of {Settings.Describe("by")}";

    internal static KaplanMeier Create(StoredSetting stored) => Of(stored.Part(nameof(FollowUp), FollowUp.Create));

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this, nameof(KaplanMeier))
            .GivenPart(nameof(FollowUp), Settings.FollowUp)
            .Text("Groups", Settings.Groups, (old, column) => old.WithGroups(column))
            .Text("Weights", Settings.Weights, (old, column) => old.WithWeights(column))
            .Text("Persons", Settings.Persons, (old, column) => old.WithPersons(column))
            .Text("Clusters", Settings.Clusters, (old, column) => old.WithClusters(column))
            .Choice<MissingValues>("MissingValues", Settings.MissingValues, (old, all) => old.WithMissingValues(all))
            .Number("ConfidenceLevel", Settings.ConfidenceLevel, (old, level) => old.WithConfidenceLevel(level))
            .Whole("MaxThreads", Settings.MaxThreads, (old, threads) => old.WithMaxThreads(threads));
}
