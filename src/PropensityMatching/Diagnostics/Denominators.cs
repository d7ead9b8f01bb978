namespace PropensityMatching;

/// <summary>The standard deviations by which differences in means are standardized.</summary>
internal static class Denominators
{
    /// <summary>
    /// That of the target arm. The pairs of three or more arms are all measured alike, by the pooled.
    /// </summary>
    public static BalanceDenominator Suiting(CohortSettings settings) =>
        (settings.Arms is null ? settings.TargetArm : null) switch
        {
            Cohort.Treated => BalanceDenominator.Treated,
            Cohort.Control => BalanceDenominator.Control,
            _ => BalanceDenominator.Pooled,
        };

    /// <summary>From the arms' variances. An arm that does not vary gives way to the pooled value.</summary>
    public static double Of(BalanceDenominator denominator, double controlVariance, double treatedVariance) =>
        Math.Sqrt(denominator switch
        {
            BalanceDenominator.Treated when treatedVariance > 0 => treatedVariance,
            BalanceDenominator.Control when controlVariance > 0 => controlVariance,
            _ => (treatedVariance + controlVariance) / 2,
        });

    /// <summary>Equal means differ by 0, even where nothing varies.</summary>
    public static double Standardize(double treatedMean, double controlMean, double denominator) =>
        treatedMean == controlMean ? 0 : (treatedMean - controlMean) / denominator;

    public static string NameOf(BalanceDenominator denominator) =>
        denominator == BalanceDenominator.WholeSample ? "whole-sample" : denominator.ToString().ToLowerInvariant();
}
