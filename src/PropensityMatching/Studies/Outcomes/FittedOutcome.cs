using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One of many outcomes, as plain values that hold none of the data.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record FittedOutcome
{
    /// <summary>The outcome's name or code.</summary>
    public string Name { get; init; } = "";

    /// <summary>The estimator's effects, the main one first; none if the fit failed.</summary>
    public IReadOnlyList<Effect> Effects { get; init => field = ValueList.Of(value); } = ValueList.Of<Effect>([]);

    /// <summary>The first of the effects that is a ratio; null if none is.</summary>
    [JsonIgnore, IgnoreDataMember]
    public Effect? Ratio => Effects.FirstOrDefault(effect => effect.IsRatio);

    /// <summary>
    /// The main effect's p-value by Holm's rule, which limits the chance of any false finding among the outcomes; NaN
    /// if it has none.
    /// </summary>
    public double HolmPValue { get; init; } = double.NaN;

    /// <summary>The same by Benjamini and Hochberg's, which limits the expected share of false findings.</summary>
    public double BenjaminiHochbergPValue { get; init; } = double.NaN;

    /// <summary>From a table of events, the treated rows that have the event and some weight; otherwise null.</summary>
    public int? TreatedEvents { get; init; }

    /// <summary>The same among the controls.</summary>
    public int? ControlEvents { get; init; }

    /// <summary>From a table of events, the rows with a record at or before time zero; otherwise null.</summary>
    public int? EarlierCases { get; init; }

    /// <summary>Why the outcome could not be fitted; null if it was.</summary>
    public string? Failure { get; init; }

    /// <summary>What a reader should know of this outcome, besides the warnings of the sample.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; init => field = ValueList.Of(value); } =
        ValueList.Of<StudyWarning>([]);

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
