namespace PropensityMatching;

/// <summary>The checks of a fitted Cox model that are particular to the hazard ratio.</summary>
internal static class HazardChecks
{
    private const double TrendLevel = 0.05;
    private const double LargestShiftInErrors = 0.25;

    // A bias of half a standard error lowers the coverage of a 95% interval to 92%.
    private const double LargestBiasInErrors = 0.5;

    /// <summary>Tests for a ratio that changes over time, and returns the p-value.</summary>
    public static double TestProportionality(HazardMeasure measure, List<StudyWarning> warnings)
    {
        double statistic = measure.TrendStatistic();
        double pValue = 2 * Distributions.LowerTail(-Math.Abs(statistic), measure.Sample.Cohort.DegreesOfFreedom);
        if (pValue < TrendLevel)
        {
            warnings.Add(
                WarningCode.NonProportionalHazards,
                $"The hazard ratio {(statistic > 0 ? "rises" : "falls")} over time (p = {Phrases.Number(pValue)}), so "
                    + "this one is an average that depends on follow-up. Study.RestrictedMean does not assume "
                    + "proportional hazards.");
        }

        return pValue;
    }

    /// <summary>Warns if so many events tie that Efron's rule gives another answer than Breslow's.</summary>
    /// <param name="breslow">The fitted model.</param>
    /// <param name="logRatio">The estimate, which may differ from the model's by a correction.</param>
    /// <param name="remedy">What to do about it.</param>
    /// <param name="warnings">The warnings of the fit.</param>
    public static void CompareTies(HazardMeasure breslow, Effect logRatio, string remedy, List<StudyWarning> warnings)
    {
        // Breslow's rule shrinks the estimate by about half the tied share, so the second fit is seldom needed.
        double error = logRatio.StandardError;
        double limit = LargestShiftInErrors * error;
        if (!(breslow.TiedShare * (Math.Abs(logRatio.Estimate) + (2 * error)) > limit))
        {
            return;
        }

        HazardMeasure efron = breslow.With(CoxTies.Efron);
        efron.Evaluate();
        double shift = efron.Values[0] - breslow.Values[0];
        if (Math.Abs(shift) > limit)
        {
            warnings.Add(
                WarningCode.TiedTimes,
                "Many events share a time, and Breslow's rule for ties then pulls the ratio towards 1. Efron's gives "
                    + $"{Phrases.Number(Math.Exp(logRatio.Estimate + shift))}, which differs by "
                    + $"{Phrases.Fixed(Math.Abs(shift) / error, 1)} standard errors. {remedy}, or compare risks.");
        }
    }

    /// <summary>Warns if Fine and Gray's ratio changes once each arm has its own distribution of censoring.</summary>
    public static void CompareCensoring(MarginalHazardMeasure pooled, Effect logRatio, List<StudyWarning> warnings)
    {
        double shift = pooled.ShiftWithCensoringByArm();
        if (Math.Abs(shift) > LargestBiasInErrors * logRatio.StandardError)
        {
            warnings.Add(
                WarningCode.InformativeCensoring,
                "The arms are not under observation alike, which Fine and Gray's ratio assumes. With each arm's own "
                    + $"censoring it is about {Phrases.Number(Math.Exp(logRatio.Estimate + shift))}. Call "
                    + "WithFineGrayByArm.");
        }
    }
}
