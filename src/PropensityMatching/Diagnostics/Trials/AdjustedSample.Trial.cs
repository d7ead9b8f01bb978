using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// What only the sample of a trial has.
public sealed partial class AdjustedSample
{
    /// <summary>
    /// The protocol and the diagnostics by period of a <see cref="TargetTrial"/>; null for any other study. A trial's
    /// sample has a row for each clone that follows its strategy at time zero, with the covariates and weight of then.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public TrialDiagnostics? Trial => (Fitted.Weigher as IDescribesTrial)?.Diagnostics;
}

/// <summary>The weigher of a trial, which knows what became of its clones after time zero.</summary>
internal interface IDescribesTrial
{
    TrialDiagnostics Diagnostics { get; }

    RowFlow Flow();
}
