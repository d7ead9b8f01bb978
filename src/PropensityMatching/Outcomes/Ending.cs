namespace PropensityMatching;

/// <summary>How a row's follow-up ends. The numbers index tallies.</summary>
internal enum Ending : byte
{
    Censored = 0,
    Event = 1,
    Competing = 2,
}
