using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// What a paper's table sets beside the estimates.
public abstract partial record EffectResult
{
    /// <summary>The outcome's column, or a follow-up's time and status; none for a caller's statistic.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<string> Outcomes { get; internal init; } = [];

    /// <summary>Null if this result has no adjustment.</summary>
    internal Deferred<EffectResult>? Crude { get; init; }

    /// <summary>
    /// The same effect without adjustment, in the rows that entered the adjustment and have an outcome, with the
    /// default variance. It keeps any survey design and censoring weights. A result without adjustment returns itself.
    /// </summary>
    /// <exception cref="StudyDataException">A horizon lies beyond the follow-up of those rows.</exception>
    /// <exception cref="EstimationException">The crude effect has no finite estimate.</exception>
    public EffectResult FitCrude() => Crude?.Value ?? this;
}
