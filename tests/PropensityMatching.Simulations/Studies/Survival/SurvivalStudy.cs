namespace PropensityMatching.Simulations;

/// <summary>The default intervals of risks, rates, survival times and the effects among competing events.</summary>
internal sealed class SurvivalStudy : CoverageStudy
{
    private const int Samples = SurvivalFits.Samples;
    private const double Horizon = SurvivalFits.Horizon;

    private static readonly FollowUp OneCause = FollowUp.Of("time", "cause");
    private static readonly FollowUp Competing = OneCause.WithCompetingEvents(2);

    public override string Name => "survival";

    protected override string Title => "Risks, rates, survival times and competing events";

    protected override string Description => """
        A sample has 1,000 rows and five normal covariates, all in the score model, with logit e = (x1 + x2 − 1) / 2.
        The hazard is 0.2 exp((x1 + x2 + x3 − W) / 2), censoring is uniform up to 10, and risks are read at time 3. True
        values come from life tables of two million patients under each treatment. Each design changes one thing:

        | Design | Change |
        |---|---|
        | Competing events | Another event has the hazard 0.1 exp((x1 + x4) / 2 + W / 4) |
        | Delayed entry | The same, and 70% of the rows enter, and are treated, uniformly up to time 2 |
        | Survey | Competing events at 40 sites, each with its own weight, hazard and effect (SD 0.3 on the log scale) |

        The design with informative drop-out has 2,000 rows and no effect. Drop-out has the rate 0.15, times exp(0.8 x3)
        in the treated, and follow-up ends at 5. Its fits have `WithCensoring("x3")`.

        A band is scored as a test, which rejects when the true curve leaves it at any time. A quantile that is not
        reached counts as a failed fit.
        """;

    public override IEnumerable<Scenario> Scenarios()
    {
        var design = new SurvivalDesign();
        yield return new("One cause", design.Draw, OfOneCause(design));

        design = design with { CompetingRate = 0.1 };
        yield return new("Competing events", design.Draw, AmongCauses(design, Competing, byArm: false));

        SurvivalDesign late = design with { LateShare = 0.7 };
        yield return new("Delayed entry", late.Draw, AmongCauses(late, Competing.WithEntry("entry"), byArm: true));

        SurvivalDesign sites = design with { SiteSpread = 0.3 };
        yield return new("Survey", sites.Draw, InSurvey(sites));

        yield return new(
            "Informative drop-out",
            StressDesigns.InformativeDropOut.Draw,
            [.. WithDropOut("weighting; ATE", Weighted), .. WithDropOut("one match; ATE", Matched)]);
    }

    private static Study Matched(Study study) => study.WithPropensity(SurvivalDesign.Formula);

    private static Study Weighted(Study study) => Matched(study).WithAdjustment(Adjustment.Weighting());

    private static Study FiveMatches(Study study) =>
        Matched(study).WithAdjustment(Adjustment.NearestNeighbor(5)).WithEstimand(Estimand.Att);

    private static Study Augmented(Study study) => Matched(study)
        .WithPrognostic(PrognosticModel.Cox(OneCause, SurvivalDesign.Formula))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static SurvivalFits[] WeightedAndMatched(FollowUp followUp, SurvivalTruth truth) =>
        [new("weighting; ATE", Weighted, followUp, truth), new("one match; ATE", Matched, followUp, truth)];

    private static Method[] OfOneCause(SurvivalDesign design)
    {
        var truth = new SurvivalTruth(design, Estimand.Ate);
        var augmented = new SurvivalFits("augmented weighting; ATE", Augmented, OneCause, truth);
        var inTreated = new SurvivalFits("five matches; ATT", FiveMatches, OneCause, new(design, Estimand.Att));
        return
        [
            .. WeightedAndMatched(OneCause, truth).Append(inTreated).SelectMany(IEnumerable<Method> (fits) =>
                [.. fits.Risks(), .. fits.Rates(), .. fits.Quantiles("median", 0.5), fits.Band()]),
            .. augmented.Risks(),
            .. augmented.Hazards(),
        ];
    }

    private static Method[] AmongCauses(SurvivalDesign design, FollowUp followUp, bool byArm) =>
    [
        .. WeightedAndMatched(followUp, new(design, Estimand.Ate)).SelectMany(IEnumerable<Method> (fits) =>
            [.. AmongCauses(fits, byArm), fits.Band()]),
    ];

    private static Method[] AmongCauses(SurvivalFits fits, bool byArm) =>
    [
        .. fits.Risks(),
        .. fits.Rates(),
        .. fits.Quantiles("first quartile", 0.25),
        .. fits.TimeLost(),
        .. fits.Hazards(),
        .. fits.FineGray(byArm),
    ];

    private static Method[] InSurvey(SurvivalDesign design)
    {
        SurveyDesign survey = SurveyDesign.Of("weight").WithClusters("site");
        Study Adjust(Study study) => Weighted(study).WithSurvey(survey);
        return AmongCauses(new("weighting; ATE", Adjust, Competing, new(design, Estimand.Ate)), byArm: false);
    }

    // Treatment has no effect here.
    private static Method[] WithDropOut(string name, Func<Study, Study> adjust)
    {
        FollowUp followUp = FollowUp.Of("time", "status").WithCensoring("x3");
        double risk = 1 - new StressTruth(StressDesigns.InformativeDropOut, Estimand.Ate).Survival(arm: 1, Horizon);
        return
        [
            .. Method.Of(
                Samples,
                (study, data) => adjust(study).HazardRatio(followUp).Fit(data),
                ($"{name}; log hazard ratio", 0, result => result.LogHazardRatio)),
            .. Method.Of(
                Samples,
                (study, data) => adjust(study).Risk(followUp, Horizon).Fit(data),
                ($"{name}; risk difference", 0, result => result.Differences[0]),
                ($"{name}; treated risk", risk, result => result.Treated[0])),
            .. Method.Of(
                Samples,
                (study, data) => adjust(study).RestrictedMean(followUp, Horizon).Fit(data),
                ($"{name}; restricted mean difference", 0, result => result.Difference)),
        ];
    }
}
