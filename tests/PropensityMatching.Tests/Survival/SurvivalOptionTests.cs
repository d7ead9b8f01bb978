namespace PropensityMatching.Tests;

/// <summary>Competing events, entry and censoring weights together, under each adjustment and design.</summary>
public class SurvivalOptionTests
{
    private const string Covariates = "x1 + x2 + x3";

    private static readonly StudyData Data =
        SimulatedCohort.Draw(400, seed: 3, intercept: -0.5).WithCausesAndEntry().WithReplicateWeights();

    private static readonly FollowUp Everything =
        FollowUp.Of("time", "cause").WithCompetingEvents(2).WithEntry("entry").WithCensoring("x3 + x4");

    private static readonly SurveyDesign Survey =
        SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster");

    public static TheoryData<int> Adjustments =>
    [
        .. Enumerable.Range(0, Case.Adjustments.Length).Where(index =>
            RateEstimator.Traits.Serves(Case.Adjustments[index].Traits)
            && Case.Adjustments[index] is not MultiplyRobustWeightingAdjustment),
    ];

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Every_effect_has_an_interval_and_mirrors_when_the_arms_swap(int index)
    {
        Adjustment adjustment = Case.Adjustments[index];
        Study cohort = Study.Of("treated").WithAdjustment(adjustment).WithPropensity(Covariates)
            .WithPrognostic(PrognosticModel.Cox(Everything, Covariates));
        Study[] studies = [cohort, cohort.WithSurvey(Survey)];
        foreach (Study study in studies)
        {
            Effect[] effects = EffectsOf(study.WithEstimand(Estimand.Att), Data);
            Effect[] mirrored =
                EffectsOf(study.WithEstimand(Estimand.Atc), Data.Change("treated", (arm, _) => 1 - arm));

            effects.Should().OnlyContain(effect => effect.StandardError > 0 && effect.Lower < effect.Upper);
            mirrored.Select(effect => -effect.Estimate).ShouldBeNear(effects.Select(effect => effect.Estimate));
            mirrored.Select(effect => effect.StandardError)
                .ShouldBeNear(effects.Select(effect => effect.StandardError));
        }
    }

    [Fact]
    public void The_default_error_in_a_survey_is_near_the_jackknife_that_refits_every_model()
    {
        Study study = Study.Of("treated").WithPropensity(Covariates).WithAdjustment(Adjustment.Weighting())
            .WithSurvey(Survey);

        EffectsOf(study, Data).Select(effect => effect.StandardError)
            .ShouldBeNear(
                EffectsOf(study, Data, VarianceMethod.Jackknife()).Select(effect => effect.StandardError), 0.1);
    }

    [Fact]
    public void Replicates_with_censoring_weights_are_the_same_on_any_number_of_threads()
    {
        Study study = Study.Of("treated").WithPropensity(Covariates).WithAdjustment(Adjustment.Weighting());
        VarianceMethod bootstrap = VarianceMethod.Bootstrap(12);

        EffectsOf(study.WithMaxThreads(3), Data, bootstrap)
            .Should().Equal(EffectsOf(study.WithMaxThreads(1), Data, bootstrap));
    }

    private static Effect[] EffectsOf(Study study, StudyData data, VarianceMethod? variance = null)
    {
        TResult Fit<TSelf, TResult>(Estimator<TSelf, TResult> estimator)
            where TSelf : Estimator<TSelf, TResult>
            where TResult : EffectResult => (variance is null ? estimator : estimator.WithVariance(variance)).Fit(data);

        return
        [
            Fit(study.Risk(Everything, 2)).Differences[0],
            Fit(study.RestrictedMean(Everything, 2)).Difference,
            Fit(study.Rate(Everything)).Difference,
            Fit(study.SurvivalTime(Everything, 0.3)).Difference,
            Fit(study.HazardRatio(Everything)).LogHazardRatio,
            Fit(study.HazardRatio(Everything).WithFineGray()).LogHazardRatio,
        ];
    }
}
