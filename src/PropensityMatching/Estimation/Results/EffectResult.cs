using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// What every result carries. A result is immutable and safe to share between threads. System.Text.Json writes it
/// without any row of the data.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public abstract partial record EffectResult
{
    private readonly List<StudyWarning> _warnings;

    private protected EffectResult(Inference inference, string description, Contrast main)
    {
        (Sample, _warnings) = (inference.Analysis.Adjusted, inference.Analysis.Warnings);
        Methods = new AnalysisMethods(inference.Analysis, description);
        (Replicates, FailedReplicates) = (inference.ReplicatesOf(main), inference.Job.FailedReplicates);
        DegreesOfFreedom = inference.SpreadOf(main).DegreesOfFreedom;
    }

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
    [JsonIgnore]
    public IReadOnlyList<double> Replicates { get; }

    /// <summary>The number of replicates that could not be fitted. Above 2% of them, the fit fails.</summary>
    public int FailedReplicates { get; }

    /// <summary>What a reader should know, the sample's own warnings included.</summary>
    public IReadOnlyList<StudyWarning> Warnings => [.. _warnings.Distinct()];

    /// <summary>The scores, matches, weights and balance.</summary>
    public AdjustedSample Sample { get; }

    /// <summary>The methods, the estimates and the warnings, as aligned text.</summary>
    public sealed override string ToString() => ResultText.ToText(this);

    /// <summary>The methods, the estimates and the warnings, as Markdown.</summary>
    public string ToMarkdown() => ResultText.ToMarkdown(this);
}
