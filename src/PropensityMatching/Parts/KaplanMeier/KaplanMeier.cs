namespace PropensityMatching;

/// <summary>
/// The Kaplan–Meier estimator on its own, with no treatment or adjustment; with competing events, Aalen and Johansen's.
/// It is immutable, holds no data, and is safe to share between threads.
/// </summary>
public sealed class KaplanMeier
{
    private readonly PartSettings _settings;

    private KaplanMeier(PartSettings settings) => _settings = settings;

    /// <summary>The curve of a follow-up.</summary>
    /// <exception cref="ArgumentException">The follow-up asks for censoring weights.</exception>
    public static KaplanMeier Of(FollowUp followUp) =>
        new(PartSettings.Of(followUp, "With Adjustment.None, its curves are weighted for censoring alone."));

    /// <summary>Weights the rows by a column. Errors and the log-rank test are then robust.</summary>
    public KaplanMeier WithWeights(string column) => new(_settings with { Weights = Require.Column(column) });

    /// <summary>Also gives a curve for each level of a column, and the log-rank test between them.</summary>
    public KaplanMeier WithGroups(string column) => new(_settings with { Groups = Require.Column(column) });

    /// <summary>Says what to do about missing values. The default is to refuse them.</summary>
    /// <exception cref="ArgumentException">The policy is for covariates, of which a curve has none.</exception>
    public KaplanMeier WithMissingValues(MissingValues policy) =>
        policy is MissingValues.Refuse or MissingValues.DropRows
            ? new(_settings with { MissingValues = policy })
            : throw new ArgumentException("A curve has no covariates. Use Refuse or DropRows.", nameof(policy));

    /// <summary>Sets the level of the intervals. The default is 0.95.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public KaplanMeier WithConfidenceLevel(double level) =>
        new(_settings with { ConfidenceLevel = Require.Probability(level) });

    /// <summary>Estimates the curves.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    public KaplanMeierResult Fit(StudyData data) =>
        new(_settings, new PartRows(data, _settings, covariates: null), ToString());

    /// <summary>The estimator in words.</summary>
    public override string ToString() =>
        (_settings.FollowUp.HasCompetingEvents ? "Aalen–Johansen" : "Kaplan–Meier")
        + $" curve of {_settings.Describe("by")}";
}
