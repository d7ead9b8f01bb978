namespace PropensityMatching;

/// <summary>See <see cref="Study.Rate"/>.</summary>
public sealed partial class RateEstimator : Estimator<RateEstimator, RateResult>
{
    internal static readonly EffectTraits Traits = new("Rate") { IsSurvival = true };
    internal static readonly CurveReading[] Readings = CurveReading.InBothArms(RateOf, SlopesOfRate);

    private readonly FollowUp _followUp;

    internal RateEstimator(StudySettings study, FollowUp followUp)
        : base(study, Traits, followUp.Responses) => _followUp = followUp.SuitedTo(Settings);

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp);

    private protected override string Describe() => $"Rate of {_followUp}";

    private protected override Options<RateEstimator> Declare(Options<RateEstimator> options) =>
        options.GivenPart(nameof(FollowUp), _followUp);

    private protected override RateResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp);
        survival.WarnOfUnobservedSpans();
        if (Array.Exists(survival.Curves.Fit().Tables, table => !(table.PersonTime > 0)))
        {
            throw new EstimationException($"An arm has no person-time in '{_followUp.Time}', so it has no rate.");
        }

        analysis.Support?.OfEvents(row => survival.FollowUp.Grid.IsEvent[row], "event");
        var measure = new CurveMeasure(analysis.Fit, survival.Curves, Readings);
        return new RateResult(survival.Run(measure), survival);
    }

    private static double RateOf(ProductLimit curve) => Vectors.Sum(curve.Table.Events) / curve.Table.PersonTime;

    private static RiskSlopes SlopesOfRate(ProductLimit curve)
    {
        double personTime = curve.Table.PersonTime;
        var slopes = new RiskSlopes(curve.Table.Count) { PersonTime = -RateOf(curve) / personTime };
        Array.Fill(slopes.Events, 1 / personTime);
        return slopes;
    }
}
