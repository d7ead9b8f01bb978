namespace PropensityMatching;

/// <summary>See <see cref="Study.Risk"/>.</summary>
public sealed partial class RiskEstimator : Estimator<RiskEstimator, RiskResult>
{
    internal static readonly EffectTraits Traits = new("Risk")
    {
        IsSurvival = true,
        ReadsCurves = true,
        OtherAveragings = [Averaging.Augmented, Averaging.OutcomeRegression],
        Reference = adjustment => adjustment.Averaging == Averaging.Augmented ? Citations.Ozenne : null,
    };

    private readonly FollowUp _followUp;
    private readonly double[] _times;

    internal RiskEstimator(StudySettings study, FollowUp followUp, double[] times)
        : base(study, Traits, followUp.Responses)
    {
        _followUp = followUp.SuitedTo(Settings);
        _times = times;
    }

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp, RegressionCovariates);

    /// <summary>
    /// Fits a linear regression of having had the event on treatment and these covariates under the adjusted
    /// weights, and averages its predictions over the target population. The effect stays marginal. It removes what
    /// imbalance is left in them, and often shortens the interval. A second call replaces the first.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    /// <exception cref="InvalidOperationException">The adjustment has an outcome model of its own.</exception>
    public RiskEstimator WithCovariates(string formula) => _followUp.Censoring is null
        ? WithRegression(Adjustment.OutcomeRegression(formula))
        : throw new InvalidOperationException(SurvivalRules.RegressionBesideCensoring);

    private protected override string Describe() =>
        $"Risk at {Phrases.List(_times.Select(Phrases.Exact))} of {_followUp}";

    private protected override Options<RiskEstimator> Declare(Options<RiskEstimator> options) =>
        options.GivenPart(nameof(FollowUp), _followUp).Given("Times", _times)
            .Text("Covariates", Settings.Regression?.Covariates!.Text, (old, terms) => old.WithCovariates(terms));

    private protected override RiskResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp) { Horizon = _times.Max() };
        survival.RequireFollowUpTo(_times.Max(), "time");
        survival.RequireEntryBefore(_times.Min(), "time");
        EffectMeasure measure = survival.Method.Risks(survival, _times);
        Inference inference = survival.Run(measure).WithEvents(RiskTallies.Of(survival, _times));
        inference.Review.OfRange(1);
        return new RiskResult(inference, survival, _times);
    }
}
