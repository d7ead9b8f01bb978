namespace PropensityMatching;

/// <summary>See <see cref="Study.MeanDifference"/>.</summary>
public sealed class MeanDifferenceEstimator : Estimator<MeanDifferenceEstimator, MeanDifferenceResult>
{
    internal MeanDifferenceEstimator(StudySettings study, string outcome)
        : base(study, EffectKind.MeanDifference, [outcome])
    {
    }

    private protected override MeanDifferenceResult Estimate(Analysis analysis)
    {
        WeightedSample sample = analysis.Sample;
        double[] outcomes = analysis.ReadOutcome();
        EffectMeasure measure = Study.Adjustment switch
        {
            ScoreRegressionAdjustment => new RegressionMeasure(sample, outcomes, design: null, censoring: null),
            OutcomeRegressionAdjustment { Covariates: Formula covariates } =>
                new RegressionMeasure(sample, outcomes, analysis.OnTreatmentAnd(covariates), censoring: null),
            _ => new MeanMeasure(sample, outcomes, analysis.Settings.Averaging),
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
