namespace PropensityMatching;

/// <summary>See <see cref="Study.Rate"/>.</summary>
public sealed partial class RateEstimator : Estimator<RateEstimator, RateResult>
{
    internal static readonly EffectTraits Traits = new("Rate") { IsSurvival = true };

    private readonly FollowUp _followUp;
    private double _per = 1;

    internal RateEstimator(StudySettings study, FollowUp followUp)
        : base(study, Traits, followUp.Responses) => _followUp = followUp.SuitedTo(Settings);

    private protected override OutcomeColumns Outcome => OutcomeColumns.Of(_followUp);

    /// <summary>Gives the rates and their difference for so much person-time, in place of one unit.</summary>
    /// <param name="personTime">In the follow-up's unit: 1,000 person-years are 365,250 if it is in days.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite and above 0.</exception>
    public RateEstimator WithRatesPer(double personTime) =>
        With(copy => copy._per = RateEffects.RequireUnit(personTime, nameof(personTime)));

    internal static CurveReading[] ReadingsPer(double personTime) =>
        CurveReading.InBothArms(curve => RateOf(curve, personTime), curve => SlopesOfRate(curve, personTime));

    private protected override string Describe() => $"Rate{RateEffects.Per(_per)} of {_followUp}";

    private protected override Options<RateEstimator> Declare(Options<RateEstimator> options) => options
        .GivenPart(nameof(FollowUp), _followUp)
        .Number("RatesPer", _per == 1 ? null : _per, (old, per) => old.WithRatesPer(per));

    private protected override RateResult Estimate(Analysis analysis)
    {
        var survival = new SurvivalAnalysis(analysis, _followUp);
        survival.WarnOfUnobservedSpans();
        if (Array.Exists(survival.Curves.Fit().Tables, table => !(table.PersonTime > 0)))
        {
            throw new EstimationException($"An arm has no person-time in '{_followUp.Time}', so it has no rate.");
        }

        FollowUpData followUp = survival.FollowUp;
        EventTally[] tallies = EventTally.OfRates(
            analysis.Sample,
            row => followUp.Grid.IsEvent[row],
            row => (followUp.Times[row] - followUp.EntryTimeOf(row)) / _per);
        var measure = new CurveMeasure(analysis.Fit, survival.Curves, ReadingsPer(_per));
        return new RateResult(survival.Run(measure).WithEvents(tallies), survival, _per);
    }

    private static double RateOf(ProductLimit curve, double per) =>
        per * Vectors.Sum(curve.Table.Events) / curve.Table.PersonTime;

    private static RiskSlopes SlopesOfRate(ProductLimit curve, double per)
    {
        double personTime = curve.Table.PersonTime;
        var slopes = new RiskSlopes(curve.Table.Count) { PersonTime = -RateOf(curve, per) / personTime };
        Array.Fill(slopes.Events, per / personTime);
        return slopes;
    }
}
