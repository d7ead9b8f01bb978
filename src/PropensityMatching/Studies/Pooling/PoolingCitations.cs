namespace PropensityMatching;

/// <summary>The papers behind pooling.</summary>
internal static class PoolingCitations
{
    public const string Rubin = "Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.";

    public const string BarnardRubin =
        "Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation. Biometrika 86, 948-955.";
}
