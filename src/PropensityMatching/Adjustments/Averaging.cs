namespace PropensityMatching;

/// <summary>How an arm's weighted outcomes become its value for the target population.</summary>
internal enum Averaging
{
    /// <summary>Divided by the arm's own total weight (Hájek). Every effect serves this.</summary>
    Normalized,

    /// <summary>Corrected by a regression on the matching variables. So does every effect with an influence.</summary>
    BiasCorrected,

    /// <summary>Divided by the target population's total weight (Horvitz–Thompson).</summary>
    Unnormalized,

    /// <summary>Augmented by the prognostic model.</summary>
    Augmented,

    /// <summary>Weighted so as to reproduce what the prognostic models predict of this very summary.</summary>
    Calibrated,

    /// <summary>Predicted by a regression on treatment and the adjustment's covariates.</summary>
    OutcomeRegression,

    /// <summary>Predicted by a regression on treatment and the propensity score.</summary>
    ScoreRegression,
}
