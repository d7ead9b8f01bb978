namespace PropensityMatching;

/// <summary>The papers behind pooling.</summary>
internal static class PoolingCitations
{
    public const string Rubin = "Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.";

    public const string BarnardRubin =
        "Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation. Biometrika 86, 948-955.";

    public const string ChainedEquations =
        "van Buuren S, Groothuis-Oudshoorn K (2011). mice: multivariate imputation by chained equations in R. "
            + "Journal of Statistical Software 45(3), 1-67.";

    public const string WhiteRoyston =
        "White IR, Royston P (2009). Imputing missing covariate values for the Cox model. Statistics in "
            + "Medicine 28, 1982-1998.";
}
