namespace PropensityMatching;

/// <summary>See <see cref="Study.MeanDifference"/>.</summary>
public sealed partial class MeanDifferenceEstimator : Estimator<MeanDifferenceEstimator, MeanDifferenceResult>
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

    private protected override Options<MeanDifferenceEstimator> Declare(Options<MeanDifferenceEstimator> options) =>
        options.Given(nameof(Outcome), Settings.Responses[0]);

    private protected override MeanDifferenceResult Estimate(Analysis analysis)
    {
        double[] outcomes = analysis.ReadOutcome();
        EffectMeasure measure = MeasureOf(analysis, outcomes);
        if (!Vectors.IsBinary(outcomes))
        {
            return new MeanDifferenceResult(analysis.Run(measure), isBinary: false);
        }

        Inference inference = analysis.Run(measure)
            .WithEvents(EventTally.OfRisks(analysis.Sample, row => outcomes[row] == 1, observedShare: _ => 1));
        inference.Review.OfRange(1);
        return new MeanDifferenceResult(inference, isBinary: true);
    }

    private EffectMeasure MeasureOf(Analysis analysis, double[] outcomes)
    {
        if (Study.Adjustment is not OutcomeRegressionAdjustment regression)
        {
            return Settings.Averaging == Averaging.ScoreRegression
                ? new RegressionMeasure(analysis.Fit, outcomes, design: null, censoring: null)
                : new MeanMeasure(analysis.Fit, outcomes, analysis.Settings.Averaging);
        }

        if (regression.IsLogistic)
        {
            analysis.Cohort.ReadIndicator(Settings.Responses[0], "outcome of a logistic regression");
        }

        return new RegressionMeasure(analysis.Fit, outcomes, OutcomeDesign.Of(analysis, regression));
    }
}
