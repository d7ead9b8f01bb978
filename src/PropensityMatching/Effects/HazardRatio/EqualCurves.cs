namespace PropensityMatching;

/// <summary>
/// The test that two curves are equal. It is the Wald form of the log-rank test, or with competing events of Gray's:
/// that of the marginal hazard ratio, or of Fine and Gray's with each arm's own censoring.
/// </summary>
internal static class EqualCurves
{
    /// <param name="survival">The fit whose curves are compared.</param>
    /// <param name="combination">The curves' own adjustment and sampling.</param>
    /// <param name="variance">The curves' variance method.</param>
    /// <returns>NaN if there is no test.</returns>
    public static double PValueOf(SurvivalAnalysis survival, Combination combination, VarianceMethod variance)
    {
        EstimatorSettings settings = survival.Analysis.Settings with
        {
            Combination = combination,
            Variance = variance,
            Alternative = Alternative.TwoSided,
        };
        HazardKind kind = survival.FollowUp.IsCompeting is null ? HazardKind.CauseSpecific : HazardKind.FineGrayByArm;
        try
        {
            var analysis = new Analysis(survival.Analysis.Adjusted, settings, progress: null)
            {
                FollowUp = survival.FollowUp,
            };
            var own = new SurvivalAnalysis(analysis, survival.FollowUp.Definition);
            var sparse = new SparseHazards(own, covariates: null, kind);
            if (sparse.HasEmptyArm)
            {
                return sparse.RunRates().Comparison("Rates", Contrast.OfArms(ContrastScale.Log)).PValue;
            }

            var measure = MarginalHazardMeasure.Of(analysis.Fit, own.EstimatedCurves, kind, CoxTies.Breslow);
            return sparse.RunCox(measure).Comparison("Hazards", HazardMeasure.LogRatio).PValue;
        }
        catch (EstimationException)
        {
            return double.NaN;
        }
    }
}
