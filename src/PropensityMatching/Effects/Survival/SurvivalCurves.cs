namespace PropensityMatching;

/// <summary>
/// Both arms' Kaplan–Meier curves under the adjusted weights. The pointwise bands take those weights as fixed, which is
/// usually conservative, and follow the survey design if there is one. Regression and bias correction do not show in
/// them.
/// </summary>
public sealed class SurvivalCurves
{
    private const int SurveyReplicates = 500;

    internal SurvivalCurves(FittedSample fit, FollowUpData followUp, double confidenceLevel)
    {
        SampleWeights sample = fit.Sample;
        ArmCurves curves = new ArmCurves(sample, followUp.Grid).Fit();
        double[][] variances = sample.Cohort.Survey is SurveyLayout survey
            ? DesignVariances(fit, survey, followUp.Grid, curves)
            :
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(arm => curves[arm].Variances(sample.WeightsOf(arm, new double[sample.Cohort.Count]))),
            ];
        double critical = Distributions.Quantile((1 + confidenceLevel) / 2, sample.Cohort.DegreesOfFreedom);
        double[] lastTimes = FollowUpChecks.LastTimes(sample, followUp);
        SurvivalCurve CurveOf(int arm) =>
            new(
                [
                    .. Enumerable
                        .Range(0, followUp.Grid.Count)
                        .Where(time => curves[arm].Events[time] > 0)
                        .Select(time =>
                            SurvivalPoint.Of(
                                followUp.Grid.Times[time],
                                curves[arm].Survival[time],
                                variances[arm][time],
                                critical)),
                ],
                lastTimes[arm]);
        (Treated, Control) = (CurveOf(Cohort.Treated), CurveOf(Cohort.Control));
        IsAdjusted = fit.Settings.Traits.EstimatesWeights;
    }

    /// <summary>The curve under treatment.</summary>
    public SurvivalCurve Treated { get; }

    /// <summary>The curve under control.</summary>
    public SurvivalCurve Control { get; }

    /// <summary>False when the adjustment makes no weights, so that these are the crude curves.</summary>
    public bool IsAdjusted { get; }

    // The squares are summed as they come, since keeping every replicate's curves would take too much memory.
    private static double[][] DesignVariances(
        FittedSample fit, SurveyLayout survey, EventTimes grid, ArmCurves full)
    {
        SampleWeights sample = fit.Sample;
        ReplicatePlan plan =
            survey.Replicates.Length > 0
                ? RowReplicates.Shipped(survey, sample.Cohort.Weights)
                : ClusterReplicates.RaoWu(survey, SurveyReplicates, sample.Settings.Seed);
        (FittedSample replica, DrawReplicate draw) = (fit.NewReplica(Refit.Nothing), plan.CreateDraw());
        (double[] multipliers, int[] copies) = (new double[sample.Cohort.Count], new int[sample.Cohort.Count]);
        (var curves, double[][] variances) = (new ArmCurves(replica.Sample, grid), Vectors.Zeros(2, grid.Count));
        for (int index = 0; index < plan.Count; index++)
        {
            draw(index, multipliers, copies);
            replica.Update(multipliers, copies);
            curves.Fit();
            for (int arm = 0; arm < 2; arm++)
            {
                double[] deviations = curves[arm].Survival;
                Vectors.AddMultiple(deviations, -1, full[arm].Survival, deviations);
                Vectors.Multiply(deviations, deviations, deviations);
                Vectors.AddMultiple(
                    variances[arm],
                    plan.Scales?[index] ?? (1.0 / plan.Count),
                    deviations,
                    variances[arm]);
            }
        }

        return variances;
    }
}
