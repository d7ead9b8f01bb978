namespace PropensityMatching;

/// <summary>
/// The polynomials on which outcomes or influence terms are regressed within one arm after matching: the sieve of Yang
/// and Zhang. Large exact strata each add a mean of their own.
/// </summary>
internal static class ArmPolynomial
{
    private const int MostTerms = 2000;

    /// <summary>The polynomial of the adjustment's own degree in its matching variables.</summary>
    /// <exception cref="EstimationException">The arm has too few rows for so many terms.</exception>
    public static PowerSeries InMatchingVariables(FittedSample fit, int arm)
    {
        Adjustment adjustment = fit.Settings.Adjustment;
        double[][] variables = adjustment.MatchingVariables(fit.Cohort, fit.Scores, arm);
        double terms = PowerSeries.CountTerms(variables.Length, adjustment.Traits.CorrectionDegree);
        if (terms > Math.Min(MostTerms, fit.Cohort.ArmCounts[arm] / 2))
        {
            throw new EstimationException(
                $"The regression on the matching variables has {Phrases.Number(terms)} terms, too many for the "
                    + $"{Phrases.Count(fit.Cohort.ArmCounts[arm])} {fit.Cohort.Describe(arm)} rows (at most half as "
                    + $"many, and {MostTerms}). Lower the degree with WithBiasCorrection, or use fewer models or "
                    + "covariates.");
        }

        return In(fit, variables);
    }

    /// <summary>The polynomial of the adjustment's own degree in any variables.</summary>
    public static PowerSeries In(FittedSample fit, double[][] variables) =>
        new(variables, fit.Settings.Traits.CorrectionDegree, StratumMeans(fit), fit.Cohort.Count);

    /// <summary>A cubic in the propensity score, or less where an arm has under ten rows for each power.</summary>
    public static PowerSeries InScore(FittedSample fit, double[] scores, int arm)
    {
        int degree = Math.Clamp(fit.Cohort.ArmCounts[arm] / 10, 1, 3);
        return new PowerSeries([scores], degree, StratumMeans(fit), fit.Cohort.Count);
    }

    public static PowerSeries Linear(FittedSample fit, double[][] columns) =>
        new(columns, degree: 1, StratumMeans(fit), fit.Cohort.Count);

    private static double[][] StratumMeans(FittedSample fit) => fit.Weigher.Matches?.Exact?.Indicators ?? [];
}
