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
        if (followUp.HasCompetingEvents && Settings.Averaging == Averaging.Augmented)
        {
            throw new InvalidOperationException(
                "Augmented weighting models one cause, so it gives no incidence among competing events. Use "
                    + "weighting, matching, stratification or outcome regression.");
        }
    }

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp);

    private protected override string Describe() =>
        $"Risk at {Phrases.List(_times.Select(Phrases.Exact))} of {_followUp}";

    private protected override Options<RiskEstimator> Declare(Options<RiskEstimator> options) =>
        options.GivenPart(nameof(FollowUp), _followUp).Given("Times", _times);

    private protected override RiskResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp) { Horizon = _times.Max() };
        survival.RequireFollowUpTo(_times.Max(), "time");
        survival.RequireEntryBefore(_times.Min(), "time");
        Inference inference = survival.Run(MeasureOf(survival)).WithEvents(RiskTallies.Of(survival, _times));
        inference.Review.OfRange(1);
        return new RiskResult(inference, survival, _times);
    }

    // The values are the control's risk and the treated's, at each time in turn.
    private EffectMeasure MeasureOf(SurvivalAnalysis survival)
    {
        Analysis analysis = survival.Analysis;
        FollowUpData followUp = survival.FollowUp;
        if (Settings.Averaging == Averaging.OutcomeRegression)
        {
            ModelDesign design = analysis.OnTreatmentAnd(Study.Adjustment.Covariates!);
            return new RiskRegressionMeasure(analysis.Fit, survival.Curves, design, _times);
        }

        int[] steps = Array.ConvertAll(_times, followUp.CountThrough);
        CurveReading[] readings = [.. steps.SelectMany(CurveReading.RiskInBothArms)];
        if (Settings.Averaging != Averaging.Augmented)
        {
            return new CurveMeasure(analysis.Fit, survival.Curves, readings);
        }

        var augmented = AugmentedCurves.Of(survival);
        augmented.RequireTimes(steps.Max());
        return new CurveMeasure(analysis.Fit, augmented, readings);
    }
}
