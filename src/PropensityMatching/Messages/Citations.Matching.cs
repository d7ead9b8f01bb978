namespace PropensityMatching;

// The papers behind the designs that match.
internal static partial class Citations
{
    public const string MatchingWeights =
        "Li L, Greene T (2013). A weighting analogue to pair matching in propensity score analysis. The "
            + "International Journal of Biostatistics 9, 215-234.";

    public const string YangKim =
        "Yang S, Kim JK (2020). Asymptotic theory and inference of predictive mean matching imputation using a "
            + "superpopulation model framework. Scandinavian Journal of Statistics 47, 839-861.";
}
