using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The size of one arm before and after adjustment.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ArmSummary
{
    /// <summary>Makes an empty summary, for a caller's test or a JSON reader to fill.</summary>
    public ArmSummary()
    {
    }

    internal ArmSummary(string value, ArmMoments before, ArmMoments after)
    {
        Value = value;
        RowCount = before.Count;
        UsedRowCount = after.Count;
        EffectiveSizeBefore = before.EffectiveSize;
        EffectiveSize = after.EffectiveSize;
    }

    /// <summary>The value of the treatment column that marks this arm.</summary>
    public string Value { get; init; } = "";

    /// <summary>The arm's rows, after any were dropped for missing values.</summary>
    public int RowCount { get; init; }

    /// <summary>The rows that have weight after adjustment.</summary>
    public int UsedRowCount { get; init; }

    /// <summary>(Σw)² / Σw² before adjustment: the row count, unless there are survey weights.</summary>
    public double EffectiveSizeBefore { get; init; }

    /// <summary>(Σw)² / Σw² after adjustment.</summary>
    public double EffectiveSize { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
