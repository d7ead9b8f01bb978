namespace PropensityMatching;

/// <summary>
/// How an effect's limits were made, which pooling repeats. It is not stored, and takes no part in equality.
/// </summary>
/// <param name="Interval">Null for an effect that was made by hand or read from a file.</param>
/// <param name="Alternative">The sides that the interval has.</param>
internal readonly record struct EffectBasis(Interval? Interval, Alternative Alternative)
{
    /// <summary>Which of a measure's values it compares; null for an effect that no engine estimated.</summary>
    public Contrast? Contrast { get; init; }

    /// <summary>The counts behind the limits; null unless events are few.</summary>
    public CountedContrast? Counts => (Interval as FewEventsInterval)?.Counts;

    public bool Equals(EffectBasis other) => true;

    public override int GetHashCode() => 0;
}
