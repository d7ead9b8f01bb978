namespace PropensityMatching;

// The papers behind the analyses of hidden bias and of many outcomes.
internal static partial class Citations
{
    public const string ZhaoSmallBhattacharya =
        "Zhao Q, Small DS, Bhattacharya BB (2019). Sensitivity analysis for inverse probability weighting estimators "
        + "via the percentile bootstrap. Journal of the Royal Statistical Society B 81, 735-761.";

    public const string RosenbaumBounds =
        "Rosenbaum PR (1987). Sensitivity analysis for certain permutation inferences in matched observational "
        + "studies. Biometrika 74, 13-26.";

    public const string GastwirthKriegerRosenbaum =
        "Gastwirth JL, Krieger AM, Rosenbaum PR (2000). Asymptotic separability in sensitivity analysis. Journal of "
        + "the Royal Statistical Society B 62, 545-555.";

    public const string Fogarty =
        "Fogarty CB (2019). Studentized sensitivity analysis for the sample average treatment effect in paired "
        + "observational studies. Journal of the American Statistical Association. doi:10.1080/01621459.2019.1632072";

    public const string Schuemie =
        "Schuemie MJ, Ryan PB, DuMouchel W, Suchard MA, Madigan D (2014). Interpreting observational studies: why "
        + "empirical calibration is needed to correct p-values. Statistics in Medicine 33, 209-218.";

    public const string Holm =
        "Holm S (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics 6, "
        + "65-70.";

    public const string BenjaminiHochberg =
        "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to "
        + "multiple testing. Journal of the Royal Statistical Society B 57, 289-300.";
}
