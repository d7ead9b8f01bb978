namespace PropensityMatching;

/// <summary>See <see cref="Study.RestrictedMean(FollowUp, double)"/>.</summary>
public sealed partial class RestrictedMeanEstimator : Estimator<RestrictedMeanEstimator, RestrictedMeanResult>
{
    internal static readonly EffectTraits Traits = new("RestrictedMean")
    {
        IsSurvival = true,
        ReadsCurves = true,
        HasPairedCurves = true,
        OtherAveragings = [Averaging.Augmented, Averaging.OutcomeRegression],
        Reference = adjustment => adjustment switch
        {
            { MakesMatchedSets: true } => Citations.Lin,
            { Averaging: Averaging.OutcomeRegression } => Citations.Tian,
            { Averaging: Averaging.Augmented } => Citations.Ozenne,
            { EstimatesWeights: true } => Citations.Conner,
            _ => Citations.RoystonParmar,
        },
    };

    private readonly FollowUp _followUp;
    private readonly double _tau;

    internal RestrictedMeanEstimator(StudySettings study, FollowUp followUp, double tau)
        : base(study, Traits, followUp.Responses)
    {
        _followUp = followUp.SuitedTo(Settings);
        _tau = tau;
    }

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp, RegressionCovariates);

    /// <summary>
    /// Fits a linear regression of the restricted time on treatment and these covariates under the adjusted
    /// weights, and averages its predictions over the target population. The effect stays marginal. It removes what
    /// imbalance is left in them, and often shortens the interval. A second call replaces the first.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    /// <exception cref="InvalidOperationException">The adjustment has an outcome model of its own.</exception>
    public RestrictedMeanEstimator WithCovariates(string formula) => _followUp.Censoring is null
        ? WithRegression(Adjustment.OutcomeRegression(formula))
        : throw new InvalidOperationException(SurvivalRules.RegressionBesideCensoring);

    private protected override string Describe() => $"RestrictedMean to {Phrases.Exact(_tau)} of {_followUp}";

    private protected override Options<RestrictedMeanEstimator> Declare(Options<RestrictedMeanEstimator> options) =>
        options.GivenPart(nameof(FollowUp), _followUp).Given("Tau", _tau)
            .Text("Covariates", Settings.Regression?.Covariates!.Text, (old, terms) => old.WithCovariates(terms));

    private protected override RestrictedMeanResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp) { Horizon = _tau };
        FollowUpData followUp = survival.FollowUp;
        survival.RequireFollowUpTo(_tau, "tau");
        analysis.Support?.OfEvents(row => followUp.HasEventBefore(row, _tau), "event", " before tau");
        Inference inference = survival.Run(survival.Method.RestrictedMeans(survival, _tau));
        inference.Review.OfRange(_tau);
        return new RestrictedMeanResult(inference, survival, _tau);
    }
}
