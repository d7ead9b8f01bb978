namespace PropensityMatching;

/// <summary>See <see cref="Study.MeanDifference"/>.</summary>
public sealed class MeanDifferenceEstimator : Estimator<MeanDifferenceEstimator, MeanDifferenceResult>
{
    internal static readonly EffectTraits Traits = new("MeanDifference")
    {
        OtherAveragings =
        [
            Averaging.Unnormalized,
            Averaging.Augmented,
            Averaging.Calibrated,
            Averaging.OutcomeRegression,
            Averaging.ScoreRegression,
        ],
    };

    internal MeanDifferenceEstimator(StudySettings study, string outcome)
        : base(study, Traits, [outcome])
    {
    }

    private protected override MeanDifferenceResult Estimate(Analysis analysis)
    {
        FittedSample fit = analysis.Fit;
        double[] outcomes = analysis.ReadOutcome();
        EffectMeasure measure = Settings.Averaging switch
        {
            Averaging.ScoreRegression => new RegressionMeasure(fit, outcomes, design: null, censoring: null),
            Averaging.OutcomeRegression =>
                new RegressionMeasure(fit, outcomes, analysis.OnTreatmentAnd(Study.Adjustment.Covariates!), censoring: null),
            _ => new MeanMeasure(fit, outcomes, analysis.Settings.Averaging),
        };
        if (!Cohort.IsBinary(outcomes))
        {
            return new MeanDifferenceResult(analysis.Run(measure), isBinary: false);
        }

        analysis.Support?.OfEvents(row => outcomes[row] == 1, "event");
        analysis.Support?.OfEvents(row => outcomes[row] == 0, "non-event");
        Inference inference = analysis.Run(measure);
        inference.Review.OfRange(1);
        return new MeanDifferenceResult(inference, isBinary: true);
    }
}
