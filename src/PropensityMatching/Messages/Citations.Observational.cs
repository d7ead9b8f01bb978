namespace PropensityMatching;

// The sources of survival effects in adjusted samples, and of further matched and weighted designs.
internal static partial class Citations
{
    public const string Conner =
        "Conner SC, Sullivan LM, Benjamin EJ, LaValley MP, Galea S, Trinquart L (2019). Adjusted restricted mean "
            + "survival times in observational studies. Statistics in Medicine 38, 3832-3860.";

    public const string Ozenne =
        "Ozenne BMH, Scheike TH, Staerk L, Gerds TA (2020). On the estimation of average treatment effects with "
            + "right-censored time to event outcome and competing risks. Biometrical Journal 62, 751-763.";

    public const string MatchingMartingale =
        "Abadie A, Imbens GW (2012). A martingale representation for matching estimators. Journal of the American "
            + "Statistical Association 107, 833-843.";

    public const string SeveralArmsMatching =
        "Yang S, Imbens GW, Cui Z, Faries DE, Kadziola Z (2016). Propensity score matching and subclassification in "
            + "observational studies with multi-level treatments. Biometrics 72, 1055-1065.";

    public const string SeveralArmsWeighting =
        "Li F, Li F (2019). Propensity score weighting for causal inference with multiple treatments. The Annals of "
            + "Applied Statistics 13, 2389-2415.";

    public const string CoarsenedExact =
        "Iacus SM, King G, Porro G (2012). Causal inference without balance checking: coarsened exact matching. "
            + "Political Analysis 20, 1-24.";

    public const string FullMatching =
        "Rosenbaum PR (1991). A characterization of optimal designs for observational studies. Journal of the Royal "
            + "Statistical Society B 53, 597-610.";
}
