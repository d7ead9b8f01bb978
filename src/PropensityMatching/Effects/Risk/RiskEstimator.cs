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

    private const int EnoughEvents = 10;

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
        if (analysis.Support is SupportChecks support)
        {
            CheckEvents(support, survival);
        }

        Inference inference = survival.Run(MeasureOf(survival));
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

    // An early time without events does not stop the later ones from being estimated.
    private void CheckEvents(SupportChecks support, SurvivalAnalysis survival)
    {
        FollowUpData followUp = survival.FollowUp;
        SampleWeights sample = survival.Analysis.Sample;
        double last = _times.Max();
        support.OfEvents(row => followUp.HasEventBy(row, last), "event", $" by time {Phrases.Exact(last)}");

        bool HasFew(int arm, double time) =>
            !sample.UsedRows(arm).Where(row => followUp.HasEventBy(row, time)).Skip(EnoughEvents - 1).Any();
        double[] early = Array.FindAll(_times, time => time < last && (HasFew(0, time) || HasFew(1, time)));
        if (early.Length > 0)
        {
            survival.Analysis.Warnings.Add(
                WarningCode.FewObservations,
                $"An arm has under {EnoughEvents} events by time {Phrases.Exact(early.Max())}, so the intervals up to "
                    + "then may be far too short.");
        }
    }
}
