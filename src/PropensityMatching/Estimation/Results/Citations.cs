namespace PropensityMatching;

/// <summary>The papers behind each method.</summary>
internal static class Citations
{
    private const string RosenbaumRubin =
        "Rosenbaum PR, Rubin DB (1983). The central role of the propensity score in observational studies for "
            + "causal effects. Biometrika 70, 41-55.";

    private const string Wang =
        "Wang T, Zhao H, Yang S, Tang S, Cui Z, Li L, Faries DE (2024). Propensity score matching for estimating a "
            + "marginal hazard ratio. Statistics in Medicine. doi:10.1002/sim.10103";

    private const string YangZhang =
        "Yang S, Zhang Y (2022). Multiply robust matching estimators of average and quantile treatment effects. "
            + "Scandinavian Journal of Statistics. doi:10.1111/sjos.12585";

    private const string Lin =
        "Lin Z, Ni A, Lu B. Matched design for marginal causal effect on restricted mean survival time in "
            + "observational studies.";

    private const string Lee =
        "Lee H, Yang D-H, Rui N. Causal inference using propensity score methods with clustered survey data.";

    private const string AbadieImbens =
        "Abadie A, Imbens GW (2016). Matching on the estimated propensity score. Econometrica 84, 781-807.";

    private const string HanWang =
        "Han P, Wang L (2013). Estimation with missing data: beyond double robustness. Biometrika 100, 417-430.";

    private const string TchetgenRobins =
        "Tchetgen Tchetgen EJ, Robins J (2012). On parametrization, robustness and sensitivity analysis in a "
            + "marginal structural Cox proportional hazards model for point exposure. Statistics & Probability "
            + "Letters 82, 907-915.";

    private const string Tian =
        "Tian L, Zhao L, Wei LJ (2014). Predicting the restricted mean event time with the subject's baseline "
            + "covariates in survival analysis. Biostatistics 15, 222-233.";

    private const string Sitter =
        "Sitter RR (1992). A resampling procedure for complex survey data. Journal of the American Statistical "
            + "Association 87, 755-765.";

    private const string RaoWu =
        "Rao JNK, Wu CFJ (1988). Resampling inference with complex survey data. Journal of the American Statistical "
            + "Association 83, 231-241.";

    public static IReadOnlyList<string> For(EstimatorSettings settings, VarianceKind variance)
    {
        (AdjustmentKind adjustment, EffectKind effect, Sampling sampling) = settings.Combination;
        (bool Applies, string Citation)[] candidates =
        [
            (settings.Study.Adjustment.PropensityNeed != ModelNeed.None, RosenbaumRubin),
            (
                (adjustment, effect) == (AdjustmentKind.NearestNeighbor, EffectKind.HazardRatio)
                    || variance == VarianceKind.DoubleResampling,
                Wang),
            (adjustment == AdjustmentKind.DoubleScore || variance == VarianceKind.TwoStageReplication, YangZhang),
            ((adjustment, effect) == (AdjustmentKind.Pairs, EffectKind.RestrictedMean), Lin),
            (sampling != Sampling.NoSurvey, Lee),
            ((adjustment, variance) == (AdjustmentKind.NearestNeighbor, VarianceKind.Asymptotic), AbadieImbens),
            (adjustment == AdjustmentKind.MultiplyRobustWeighting, HanWang),
            ((adjustment, effect) == (AdjustmentKind.AugmentedWeighting, EffectKind.HazardRatio), TchetgenRobins),
            ((adjustment, effect) == (AdjustmentKind.OutcomeRegression, EffectKind.RestrictedMean), Tian),
            (variance == VarianceKind.SitterBootstrap, Sitter),
            (variance == VarianceKind.RaoWuBootstrap, RaoWu),
        ];
        return Array
            .ConvertAll(Array.FindAll(candidates, candidate => candidate.Applies), candidate => candidate.Citation)
            .AsReadOnly();
    }
}
