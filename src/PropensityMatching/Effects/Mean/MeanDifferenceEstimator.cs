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

    private protected override OutcomeColumns Outcome => new(Settings.Responses, RegressionCovariates);

    /// <summary>
    /// Fits a linear regression of the outcome on treatment and these covariates under the adjusted
    /// weights, and averages its predictions over the target population. The effect stays marginal. It removes what
    /// imbalance is left in them, and often shortens the interval. A second call replaces the first.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula. It may have the treatment.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    /// <exception cref="InvalidOperationException">The adjustment has an outcome model of its own.</exception>
    public MeanDifferenceEstimator WithCovariates(string formula) =>
        WithRegression(Adjustment.OutcomeRegression(formula));

    private protected override Options<MeanDifferenceEstimator> Declare(Options<MeanDifferenceEstimator> options) =>
        options.Given(nameof(Outcome), Settings.Responses[0])
            .Text("Covariates", Settings.Regression?.Covariates!.Text, (old, terms) => old.WithCovariates(terms));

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
        if ((Settings.Regression ?? Study.Adjustment) is not OutcomeRegressionAdjustment regression)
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
