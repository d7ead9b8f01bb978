using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// What every result carries. A result is immutable and safe to share between threads. It equals a result that
/// reports the same values. Its JSON has no row of the data, and opens as a <see cref="ResultSummary"/>.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public abstract partial record EffectResult
{
    private readonly List<StudyWarning> _warnings;
    private readonly Deferred<SurvivalCounts>? _counts;

    private protected EffectResult(
        Inference inference, string description, Contrast main, Deferred<SurvivalCounts>? counts = null)
    {
        _counts = counts;
        _inference = new(() => inference);
        _warnings = inference.Analysis.Warnings;
        Sample = inference.Analysis.Adjusted;
        Methods = new AnalysisMethods(inference.Analysis, description);
        Replicates = ValueList.Of(inference.ReplicatesOf(main));
        FailedReplicates = inference.Job.FailedReplicates;
        DegreesOfFreedom = inference.DegreesOfFreedomOf(main);
        Cohort cohort = inference.Analysis.Cohort;
        MainDeviations = cohort is { Settings.Survey.Clusters: not null } or { Survey.Replicates: [_, ..] }
            ? inference.SpreadOf(main).Deviations?.Invoke()
            : null;
    }

    /// <inheritdoc cref="ResultSummary.FormatVersion"/>
    public int FormatVersion { get; } = ResultSummary.LatestFormat;

    /// <summary>The population in which the effect was estimated.</summary>
    public Estimand Estimand => Sample.Estimand;

    /// <summary>The methods used, with the seed and the version.</summary>
    public AnalysisMethods Methods { get; }

    /// <summary>Every estimate of the result, in the order of its table. The first is the main one.</summary>
    public abstract IReadOnlyList<Effect> Effects { get; }

    /// <summary>Those of the main estimate's Wald interval; +∞ for the normal distribution.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>
    /// The replicates of the log hazard ratio or of the (first) difference; none for an analytic variance.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Replicates { get; }

    /// <summary>The number of replicates that could not be fitted. Above 2% of them, the fit fails.</summary>
    public int FailedReplicates { get; }

    /// <summary>What a reader should know, the sample's own warnings included.</summary>
    public IReadOnlyList<StudyWarning> Warnings => ValueList.Of(_warnings.Distinct());

    /// <summary>The scores, matches, weights and balance.</summary>
    public AdjustedSample Sample { get; }

    /// <summary>The result as plain values, which hold none of the data and go to JSON and back.</summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary => WithOwnValues(ResultSummary.Of(this));

    /// <summary>In a survey, the main estimate's deviations by cluster or replicate, which other fits share.</summary>
    internal double[]? MainDeviations { get; }

    /// <summary>How follow-up ended; null unless the outcome is a time to an event.</summary>
    internal SurvivalCounts? SurvivalCounts => _counts?.Value;

    /// <summary>What only this kind of result prints, above its tables.</summary>
    internal virtual IEnumerable<(string Label, string Text)> OwnFacts => [];

    /// <summary>Whether the other is the same kind of result, with the same summary and replicates.</summary>
    public virtual bool Equals(EffectResult? other) =>
        other is not null
        && EqualityContract == other.EqualityContract
        && Effects.SequenceEqual(other.Effects)
        && Replicates.Equals(other.Replicates)
        && Summary == other.Summary;

    /// <inheritdoc/>
    public override int GetHashCode() => ValueList.Of(Effects).GetHashCode();

    /// <summary>The methods, the estimates and the warnings, as aligned text.</summary>
    public sealed override string ToString() => ResultText.Of(this).ToText();

    /// <summary>The methods, the estimates and the warnings, as Markdown.</summary>
    public string ToMarkdown() => ResultText.Of(this).ToMarkdown();

    /// <summary>Adds to the summary what only this kind of result has.</summary>
    private protected virtual ResultSummary WithOwnValues(ResultSummary summary) => summary;
}
