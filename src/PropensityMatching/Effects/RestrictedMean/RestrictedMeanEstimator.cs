namespace PropensityMatching;

/// <summary>See <see cref="Study.RestrictedMean"/>.</summary>
public sealed class RestrictedMeanEstimator : Estimator<RestrictedMeanEstimator, RestrictedMeanResult>
{
    private readonly double _tau;

    internal RestrictedMeanEstimator(StudySettings study, string time, string status, double tau)
        : base(study, EffectKind.RestrictedMean, [time, status]) => _tau = tau;

    private protected override RestrictedMeanResult Estimate(Analysis analysis)
    {
        (WeightedSample sample, FollowUpData followUp) = (analysis.Sample, analysis.ReadFollowUp());
        FollowUpChecks.RequireFollowUpTo(_tau, sample, followUp);
        analysis.Support?.OfEvents(
            row => followUp.Grid.IsEvent[row] && followUp.Times[row] < _tau,
            "event",
            " before tau");
        EffectMeasure measure = Study.Adjustment is OutcomeRegressionAdjustment { Covariates: Formula covariates }
            ? new RegressionMeasure(
                sample,
                Array.ConvertAll(followUp.Times, time => Math.Min(time, _tau)),
                analysis.OnTreatmentAnd(covariates),
                new CensoringWeights(sample, followUp, _tau))
            : new RestrictedMeanMeasure(sample, followUp, _tau);
        Inference inference = analysis.Run(measure);
        inference.Review.OfRange(_tau);
        return new RestrictedMeanResult(inference, followUp, _tau);
    }
}
