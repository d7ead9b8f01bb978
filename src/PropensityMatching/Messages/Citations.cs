namespace PropensityMatching;

/// <summary>The papers behind each method.</summary>
internal static partial class Citations
{
    public const string RosenbaumRubin =
        "Rosenbaum PR, Rubin DB (1983). The central role of the propensity score in observational studies for "
            + "causal effects. Biometrika 70, 41-55.";

    public const string Hainmueller =
        "Hainmueller J (2012). Entropy balancing for causal effects: a multivariate reweighting method to produce "
            + "balanced samples in observational studies. Political Analysis 20, 25-46.";

    public const string Chernozhukov =
        "Chernozhukov V, Chetverikov D, Demirer M, Duflo E, Hansen C, Newey W, Robins J (2018). Double/debiased "
            + "machine learning for treatment and structural parameters. The Econometrics Journal 21, C1-C68.";

    public const string Wang =
        "Wang T, Zhao H, Yang S, Tang S, Cui Z, Li L, Faries DE (2024). Propensity score matching for estimating a "
            + "marginal hazard ratio. Statistics in Medicine. doi:10.1002/sim.10103";

    public const string YangZhang =
        "Yang S, Zhang Y (2023). Multiply robust matching estimators of average and quantile treatment effects. "
            + "Scandinavian Journal of Statistics 50(1), 235-265. doi:10.1111/sjos.12585";

    public const string Lin =
        "Lin Z, Ni A, Lu B (2023). Matched design for marginal causal effect on restricted mean survival time in "
            + "observational studies. Journal of Causal Inference 11(1).";

    public const string Lee =
        "Lee H, Yang D-H, Rui N. Causal inference using propensity score methods with clustered survey data.";

    public const string AbadieImbens =
        "Abadie A, Imbens GW (2016). Matching on the estimated propensity score. Econometrica 84, 781-807.";

    public const string HanWang =
        "Han P, Wang L (2013). Estimation with missing data: beyond double robustness. Biometrika 100, 417-430.";

    public const string TchetgenRobins =
        "Tchetgen Tchetgen EJ, Robins J (2012). On parametrization, robustness and sensitivity analysis in a "
            + "marginal structural Cox proportional hazards model for point exposure. Statistics & Probability "
            + "Letters 82, 907-915.";

    public const string Tian =
        "Tian L, Zhao L, Wei LJ (2014). Predicting the restricted mean event time with the subject's baseline "
            + "covariates in survival analysis. Biostatistics 15, 222-233.";

    public const string Sitter =
        "Sitter RR (1992). A resampling procedure for complex survey data. Journal of the American Statistical "
            + "Association 87, 755-765.";

    public const string RaoWu =
        "Rao JNK, Wu CFJ (1988). Resampling inference with complex survey data. Journal of the American Statistical "
            + "Association 83, 231-241.";
}
