namespace PropensityMatching;

/// <summary>The size of one arm before and after adjustment.</summary>
public sealed record ArmSummary
{
    internal ArmSummary(string value, ArmMoments before, ArmMoments after) =>
        (Value, RowCount, UsedRowCount, EffectiveSizeBefore, EffectiveSize) = (
            value,
            before.Count,
            after.Count,
            before.EffectiveSize,
            after.EffectiveSize);

    /// <summary>The value of the treatment column that marks this arm.</summary>
    public string Value { get; }

    /// <summary>The arm's rows, after any were dropped for missing values.</summary>
    public int RowCount { get; }

    /// <summary>The rows that have weight after adjustment.</summary>
    public int UsedRowCount { get; }

    /// <summary>(Σw)² / Σw² before adjustment: the row count, unless there are survey weights.</summary>
    public double EffectiveSizeBefore { get; }

    /// <summary>(Σw)² / Σw² after adjustment.</summary>
    public double EffectiveSize { get; }
}
