namespace PropensityMatching;

/// <summary>All that a strategy and an effect need to know of one person in one period.</summary>
[Flags]
internal enum Marks : byte
{
    None = 0,
    Treated = 1,
    WasTreated = 2,
    Event = 4,
    Competing = 8,
    Lost = 16,
    TimeZero = 32,

    /// <summary>The condition of the control strategy holds.</summary>
    ControlCondition = 64,

    TreatedCondition = 128,
    AnyEvent = Event | Competing,
}
