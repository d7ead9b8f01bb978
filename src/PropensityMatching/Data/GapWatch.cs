namespace PropensityMatching;

/// <summary>Notes when a filter's condition reads a missing value, so the flow can count those rows apart.</summary>
internal sealed class GapWatch
{
    /// <summary>The last row in which a missing value was read, or −1.</summary>
    public int LastRow { get; set; } = -1;
}
