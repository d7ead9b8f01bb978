namespace PropensityMatching;

// The sources of the standard methods: scores, adjustments, effects and variances, in that order.
internal static partial class Citations
{
    public const string Tibshirani =
        "Tibshirani R (1996). Regression shrinkage and selection via the lasso. Journal of the Royal "
            + "Statistical Society B 58, 267-288.";

    public const string Friedman =
        "Friedman JH (1991). Multivariate adaptive regression splines. Annals of Statistics 19, 1-67.";

    public const string Hansen =
        "Hansen BB (2008). The prognostic analogue of the propensity score. Biometrika 95, 481-488.";

    public const string LuncefordDavidian =
        "Lunceford JK, Davidian M (2004). Stratification and weighting via the propensity score in estimation "
            + "of causal treatment effects: a comparative study. Statistics in Medicine 23, 2937-2960.";

    public const string OverlapWeights =
        "Li F, Morgan KL, Zaslavsky AM (2018). Balancing covariates via propensity score weighting. Journal "
            + "of the American Statistical Association 113, 390-400.";

    public const string Augmentation =
        "Robins JM, Rotnitzky A, Zhao LP (1994). Estimation of regression coefficients when some regressors "
            + "are not always observed. Journal of the American Statistical Association 89, 846-866.";

    public const string Subclassification =
        "Rosenbaum PR, Rubin DB (1984). Reducing bias in observational studies using subclassification on the "
            + "propensity score. Journal of the American Statistical Association 79, 516-524.";

    public const string MatchedSampling =
        "Rosenbaum PR, Rubin DB (1985). Constructing a control group using multivariate matched sampling "
            + "methods that incorporate the propensity score. The American Statistician 39, 33-38.";

    public const string OptimalMatching =
        "Rosenbaum PR (1989). Optimal matching for observational studies. Journal of the American Statistical "
            + "Association 84, 1024-1032.";

    public const string MatchingEstimators =
        "Abadie A, Imbens GW (2006). Large sample properties of matching estimators for average treatment "
            + "effects. Econometrica 74, 235-267.";

    public const string BiasCorrection =
        "Abadie A, Imbens GW (2011). Bias-corrected matching estimators for average treatment effects. "
            + "Journal of Business & Economic Statistics 29, 1-11.";

    public const string HernanRobins =
        "Hernán MA, Robins JM (2020). Causal Inference: What If. Chapman & Hall/CRC.";

    public const string VansteelandtDaniel =
        "Vansteelandt S, Daniel RM (2014). On regression adjustment for the propensity score. Statistics in "
            + "Medicine 33, 4053-4072.";

    public const string SeamanWhite =
        "Seaman SR, White IR (2013). Review of inverse probability weighting for dealing with missing data. "
            + "Statistical Methods in Medical Research 22, 278-295.";

    public const string Firpo =
        "Firpo S (2007). Efficient semiparametric estimation of quantile treatment effects. Econometrica 75, "
            + "259-276.";

    public const string KaplanAndMeier =
        "Kaplan EL, Meier P (1958). Nonparametric estimation from incomplete observations. Journal of the "
            + "American Statistical Association 53, 457-481.";

    public const string AalenJohansen =
        "Aalen OO, Johansen S (1978). An empirical transition matrix for non-homogeneous Markov chains based "
            + "on censored observations. Scandinavian Journal of Statistics 5, 141-150.";

    public const string RobinsFinkelstein =
        "Robins JM, Finkelstein DM (2000). Correcting for noncompliance and dependent censoring in an AIDS "
            + "clinical trial with inverse probability of censoring weighted (IPCW) log-rank tests. Biometrics 56, "
            + "779-788.";

    public const string Cox =
        "Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society B 34, "
            + "187-220.";

    public const string FineGray =
        "Fine JP, Gray RJ (1999). A proportional hazards model for the subdistribution of a competing risk. "
            + "Journal of the American Statistical Association 94, 496-509.";

    public const string RoystonParmar =
        "Royston P, Parmar MKB (2013). Restricted mean survival time: an alternative to the hazard ratio for "
            + "the design and analysis of randomized trials with a time-to-event outcome. BMC Medical Research "
            + "Methodology 13, 152.";

    public const string BrookmeyerCrowley =
        "Brookmeyer R, Crowley J (1982). A confidence interval for the median survival time. Biometrics 38, "
            + "29-41.";

    public const string Binder =
        "Binder DA (1983). On the variances of asymptotically normal estimators from complex surveys. "
            + "International Statistical Review 51, 279-292.";

    public const string White =
        "White H (1982). Maximum likelihood estimation of misspecified models. Econometrica 50, 1-25.";

    public const string MacKinnonWhite =
        "MacKinnon JG, White H (1985). Some heteroskedasticity-consistent covariance matrix estimators with "
            + "improved finite sample properties. Journal of Econometrics 29, 305-325.";

    public const string KrewskiRao =
        "Krewski D, Rao JNK (1981). Inference from stratified samples: properties of the linearization, "
            + "jackknife and balanced repeated replication methods. Annals of Statistics 9, 1010-1019.";

    public const string Efron =
        "Efron B (1979). Bootstrap methods: another look at the jackknife. Annals of Statistics 7, 1-26.";

    public const string Murray =
        "Murray S, Cole B (2000). Variance and sample size calculations in quality-of-life-adjusted survival analysis "
            + "(Q-TWiST). Biometrics 56, 173-182.";

    public const string Hosmer =
        "Hosmer DW, Lemeshow S, May S (2008). Applied Survival Analysis, 2nd edition. Wiley.";
}
