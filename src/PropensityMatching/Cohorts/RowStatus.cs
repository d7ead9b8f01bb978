using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>What became of a row. Later releases may add reasons.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<RowStatus>))]
public enum RowStatus
{
    /// <summary>The row counts in the estimate.</summary>
    Used,

    /// <summary>The row is outside the target population, and no row needed it as a match.</summary>
    NotNeeded,

    /// <summary>A column that the analysis uses is missing.</summary>
    MissingValue,

    /// <summary>The survey weight is zero.</summary>
    ZeroWeight,

    /// <summary>No available row of the other arm lies within the caliper.</summary>
    OutsideCaliper,

    /// <summary>The row's exact-matching stratum or score stratum holds no row of the other arm.</summary>
    StratumLacksArm,

    /// <summary>Matching without replacement ran out of rows of the other arm.</summary>
    DonorsExhausted,

    /// <summary>The score lies beyond the trimming threshold.</summary>
    Trimmed,

    /// <summary>
    /// The outcome is missing. Under attrition the row counts in the scores, and others stand for it.
    /// </summary>
    MissingOutcome,

    /// <summary>The row continues an earlier (start, stop] row of its person, which stands for the follow-up.</summary>
    Continuation,

    /// <summary>The row is in neither of the two arms compared. It counts in the scores and the target.</summary>
    OtherArm,
}
