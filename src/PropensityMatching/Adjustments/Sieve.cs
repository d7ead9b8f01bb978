namespace PropensityMatching;

/// <summary>
/// The power series on which outcomes or influence terms are regressed within one arm after matching.
/// </summary>
internal static class Sieve
{
    private const int MostTerms = 2000;

    /// <summary>The polynomial of the adjustment's own degree in its matching variables.</summary>
    /// <exception cref="EstimationException">The arm has too few rows for so many terms.</exception>
    public static PowerSeries InMatchingVariables(WeightedSample sample, int arm)
    {
        var matching = (IReplacementMatching)sample.Settings.Adjustment;
        double[][] variables = matching.Variables(sample, arm);
        double terms = PowerSeries.CountTerms(variables.Length, matching.Degree);
        if (terms > Math.Min(MostTerms, sample.Cohort.ArmCounts[arm] / 2))
        {
            throw new EstimationException(
                $"The regression on the matching variables has {Phrases.Number(terms)} terms, too many for the "
                    + $"{Phrases.Count(sample.Cohort.ArmCounts[arm])} {Phrases.Arm(arm)} rows (at most half as many, "
                    + $"and {MostTerms}). Lower the degree with WithBiasCorrection, or use fewer models or "
                    + "covariates.");
        }

        return new PowerSeries(variables, matching.Degree, StratumMeans(sample), sample.Cohort.Count);
    }

    /// <summary>A cubic in the propensity score, or less where an arm has under ten rows for each power.</summary>
    public static PowerSeries InScore(WeightedSample sample, double[] scores, int arm) =>
        new([scores], Math.Clamp(sample.Cohort.ArmCounts[arm] / 10, 1, 3), StratumMeans(sample), sample.Cohort.Count);

    private static double[][] StratumMeans(WeightedSample sample) =>
        (sample.Full.Weigher as MatchWeigher)?.Exact?.Indicators ?? [];
}
