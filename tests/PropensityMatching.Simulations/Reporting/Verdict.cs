namespace PropensityMatching.Simulations;

/// <summary>How a rerun stands to the published figure.</summary>
internal enum Verdict
{
    /// <summary>Within three errors, by the rerun's error and by that of our own figure.</summary>
    Reproduced,

    /// <summary>Within three errors only because the rerun's error is the wider.</summary>
    Consistent,

    /// <summary>Further off, but with most of our figure's gap closed.</summary>
    Near,

    Short,
}
