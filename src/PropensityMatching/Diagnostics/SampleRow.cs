using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One row of the data, as the adjustment left it.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SampleRow
{
    /// <summary>The row's place in the data, from 0.</summary>
    public int Index { get; init; }

    /// <summary>The row's arm; null if it was dropped before adjustment, or is in a third arm.</summary>
    public bool? IsTreated { get; init; }

    /// <summary>The score of the first propensity model; NaN if there is none, or the row was dropped.</summary>
    public double Score { get; init; }

    /// <summary>The weight before adjustment: the survey weight, or 1; 0 if the row was dropped.</summary>
    public double WeightBefore { get; init; }

    /// <summary>The weight after adjustment, the survey weight included.</summary>
    public double Weight { get; init; }

    /// <summary>The score stratum or the matched set without replacement, numbered from 1; otherwise null.</summary>
    public int? Group { get; init; }

    /// <summary>What became of the row. One that found no match of its own may still have weight as a donor.</summary>
    public RowStatus Status { get; init; }

    // The released signature has no annotation.
#nullable disable
#pragma warning disable RS0041
    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
#pragma warning restore RS0041
#nullable restore
}
