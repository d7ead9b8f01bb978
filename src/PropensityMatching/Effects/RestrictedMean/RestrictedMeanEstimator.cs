namespace PropensityMatching;

/// <summary>See <see cref="Study.RestrictedMean"/>.</summary>
public sealed class RestrictedMeanEstimator : Estimator<RestrictedMeanEstimator, RestrictedMeanResult>
{
    internal static readonly EffectTraits Traits = new("RestrictedMean")
    {
        IsSurvival = true,
        HasPairedCurves = true,
        OtherAveragings = [Averaging.OutcomeRegression],
        Reference = adjustment => adjustment switch
        {
            { MakesMatchedSets: true } => Citations.Lin,
            { Averaging: Averaging.OutcomeRegression } => Citations.Tian,
            _ => null,
        },
    };

    private readonly double _tau;

    internal RestrictedMeanEstimator(StudySettings study, string time, string status, double tau)
        : base(study, Traits, [time, status]) => _tau = tau;

    private protected override RestrictedMeanResult Estimate(Analysis analysis)
    {
        (SampleWeights sample, FollowUpData followUp) = (analysis.Sample, analysis.ReadFollowUp());
        FollowUpChecks.RequireFollowUpTo(_tau, sample, followUp);
        analysis.Support?.OfEvents(
            row => followUp.Grid.IsEvent[row] && followUp.Times[row] < _tau,
            "event",
            " before tau");
        EffectMeasure measure = Settings.Averaging == Averaging.OutcomeRegression
            ? new RegressionMeasure(
                analysis.Fit,
                Array.ConvertAll(followUp.Times, time => Math.Min(time, _tau)),
                analysis.OnTreatmentAnd(Study.Adjustment.Covariates!),
                new CensoringWeights(sample, followUp, _tau))
            : new RestrictedMeanMeasure(analysis.Fit, followUp, _tau);
        Inference inference = analysis.Run(measure);
        inference.Review.OfRange(_tau);
        return new RestrictedMeanResult(inference, followUp, _tau);
    }
}
