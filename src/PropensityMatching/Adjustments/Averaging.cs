namespace PropensityMatching;

/// <summary>
/// How an arm's weighted outcomes become a mean or a distribution function for the target population.
/// </summary>
internal enum Averaging
{
    /// <summary>Divided by the arm's own total weight (Hájek).</summary>
    Normalized,

    /// <summary>Divided by the target population's total weight (Horvitz–Thompson).</summary>
    Unnormalized,

    /// <summary>Augmented by a regression on the matching variables.</summary>
    Sieve,

    /// <summary>Augmented by the prognostic model.</summary>
    Prognostic,

    /// <summary>Weighted so as to reproduce what the prognostic models predict of this very summary.</summary>
    Calibrated,
}
