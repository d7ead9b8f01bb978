namespace PropensityMatching;

// The sources of what a report adds to its results. The Plots package compiles every part of this class too.
internal static partial class Citations
{
    public const string AustinBalance =
        "Austin PC (2009). Balance diagnostics for comparing the distribution of baseline covariates between treatment "
            + "groups in propensity-score matched samples. Statistics in Medicine 28, 3083-3107.";

    public const string Altman =
        "Altman DG (1998). Confidence intervals for the number needed to treat. BMJ 317, 1309-1312.";

    public const string VanderWeeleDing =
        "VanderWeele TJ, Ding P (2017). Sensitivity analysis in observational research: introducing the E-value. "
            + "Annals of Internal Medicine 167, 268-274.";

    public const string AltmanBland =
        "Altman DG, Bland JM (2003). Interaction revisited: the difference between two estimates. BMJ 326, 219.";
}
