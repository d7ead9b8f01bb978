using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// A result as plain values, which hold none of the data. It is immutable, equal by value, and can be made in a test.
/// System.Text.Json and Newtonsoft.Json write it and read it back, and read any release's JSON of a result as one.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ResultSummary
{
    internal const int LatestFormat = 1;

    /// <summary>
    /// The layout of the JSON, which rises only if a name changes its meaning. A file without it has layout 1.
    /// </summary>
    /// <exception cref="NotSupportedException">The layout is that of a later release.</exception>
    public int FormatVersion
    {
        get;
        init => field = value <= LatestFormat
            ? Math.Max(1, value)
            : throw new NotSupportedException(
                $"The result is stored in format {value}, and this release reads up to {LatestFormat}. "
                    + "Upgrade PropensityMatching.");
    } = LatestFormat;

    /// <inheritdoc cref="EffectResult.Estimand"/>
    public Estimand Estimand { get; init; }

    /// <inheritdoc cref="EffectResult.Methods"/>
    public AnalysisMethods Methods { get; init; } = new();

    // Required, or JSON of another kind or casing would open as an empty summary.
    /// <inheritdoc cref="EffectResult.Effects"/>
    [JsonRequired]
    public IReadOnlyList<Effect> Effects { get; init => field = ValueList.Of(value); } = ValueList.Of<Effect>([]);

    /// <inheritdoc cref="EffectResult.DegreesOfFreedom"/>
    public double DegreesOfFreedom { get; init; }

    /// <inheritdoc cref="EffectResult.FailedReplicates"/>
    public int FailedReplicates { get; init; }

    /// <inheritdoc cref="EffectResult.Warnings"/>
    public IReadOnlyList<StudyWarning> Warnings { get; init => field = ValueList.Of(value); } =
        ValueList.Of<StudyWarning>([]);

    /// <summary>The sizes of the arms and their balance.</summary>
    public SampleSummary? Sample { get; init; }

    /// <summary>The E-value of the main effect; null if the result has none.</summary>
    public EValue? EValue { get; init; }

    /// <summary>Whether a hazard ratio is conditional on covariates; null for other effects.</summary>
    public bool? IsConditional { get; init; }

    /// <summary>Whether a hazard ratio is cause-specific, among competing events; null for other effects.</summary>
    public bool? IsCauseSpecific { get; init; }

    /// <summary>Whether a hazard ratio is Fine and Gray's; null for other effects.</summary>
    public bool? IsFineGray { get; init; }

    /// <summary>The p-value of a hazard ratio's test for a trend over time; null for other effects.</summary>
    public double? ProportionalHazardsPValue { get; init; }

    /// <summary>The horizon of a restricted mean; null for other effects.</summary>
    public double? Tau { get; init; }

    /// <summary>Whether restricted means are times lost to an event; null for other effects.</summary>
    public bool? IsTimeLost { get; init; }

    /// <summary>The covariance of the arms' restricted means; null for other effects.</summary>
    public double? Covariance { get; init; }

    /// <summary>The share with the event at a survival time, such as 0.5; null for other effects.</summary>
    public double? Probability { get; init; }

    /// <summary>The probabilities of quantiles; none for other effects.</summary>
    public IReadOnlyList<double> Probabilities { get; init => field = ValueList.Of(value); } = ValueList.Of<double>([]);

    /// <summary>The times of risks; none for other effects.</summary>
    public IReadOnlyList<double> Times { get; init => field = ValueList.Of(value); } = ValueList.Of<double>([]);

    /// <summary>How the data sets of a pooled result were completed; null without imputation.</summary>
    public string? ImputationMethod { get; init; }

    /// <summary>Each pooled effect's fraction of missing information; none for other results.</summary>
    public IReadOnlyList<double> FractionsOfMissingInformation { get; init => field = ValueList.Of(value); } =
        ValueList.Of<double>([]);

    /// <summary>The column of a subgroup analysis; null for other results.</summary>
    public string? By { get; init; }

    /// <summary>The level of each of a subgroup analysis's effects; none for other results.</summary>
    public IReadOnlyList<string> Levels { get; init => field = ValueList.Of(value); } = ValueList.Of<string>([]);

    /// <summary>The p-value of a subgroup analysis's test of interaction; null for other results.</summary>
    public double? InteractionPValue { get; init; }

    /// <summary>The arms of a result of <c>FitArms</c>, the reference first; none for other results.</summary>
    public IReadOnlyList<StudyArm> Arms { get; init => field = ValueList.Of(value); } = ValueList.Of<StudyArm>([]);

    /// <summary>The pair of arms of each of such a result's effects; none for other results.</summary>
    public IReadOnlyList<ArmPair> Pairs { get; init => field = ValueList.Of(value); } = ValueList.Of<ArmPair>([]);

    /// <summary>The arm that is its target population, if one is.</summary>
    public string? TargetArm { get; init; }

    /// <summary>The p-value of its test of all arms at once; null for other results.</summary>
    public double? OverallPValue { get; init; }

    /// <summary>The p-value of the log-rank test, for Kaplan–Meier curves by group.</summary>
    public double? LogRankPValue { get; init; }

    /// <summary>Events, censored rows and person-time in each arm; null except for a single survival fit.</summary>
    public SurvivalCounts? Counts { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    internal static ResultSummary Of(EffectResult result) =>
        new()
        {
            Estimand = result.Estimand,
            Methods = result.Methods,
            Effects = result.Effects,
            DegreesOfFreedom = result.DegreesOfFreedom,
            FailedReplicates = result.FailedReplicates,
            Warnings = result.Warnings,
            Counts = result.SurvivalCounts,
            Sample = SampleSummary.Of(result.Sample),
        };
}
