using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// More R rows of docs/from-r-or-stata.md beside ours. The commands and versions are in from-r-study.R.
/// </summary>
public class FromRStudyTests
{
    private static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    private static readonly Study Crude = Study.Of("hormon").WithAdjustment(Adjustment.None());
    private static readonly Study BySex = Study.Of("sex").WithTreatedValue("M").WithAdjustment(Adjustment.None());
    private static readonly StudyData Mgus = StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv"));

    [Fact]
    public void Cox_models()
    {
        CoxResult cox = CoxModel.Of(Death, "hormon + age + nodes").WithTies(CoxTies.Efron).Fit(Rotterdam);
        CoxResult delayed = CoxModel.Of(Death.WithEntry("entry"), "hormon").WithTies(CoxTies.Efron)
            .Fit(Rotterdam.WithColumn("entry", row => Math.Floor(row.Number("dtime") * (row.Number("pid") % 5) / 10)));

        new[] { cox.Coefficients[0].Estimate, cox.Coefficients[0].StandardError, cox.ProportionalHazards.Statistic }
            .ShouldBeNear([0.007132830883, 0.087602868822, 19.008084904452]);
        delayed.Coefficients[0].Estimate.ShouldBeNear(0.3287836648);
    }

    [Fact]
    public void Curves_have_the_log_log_limits_and_not_the_default_ones()
    {
        KaplanMeierResult curves = KaplanMeier.Of(Death).WithGroups("hormon").Fit(Rotterdam);
        SurvivalPoint point = curves.Curve.At(1826);

        new[] { point.Survival, point.Lower, point.Upper, curves.LogRank!.Statistic }
            .ShouldBeNear([0.7435351160, 0.7273199259, 0.7589520025, 23.68667165]);
    }

    [Fact]
    public void Medians_and_rates()
    {
        SurvivalTimeResult medians = Crude.SurvivalTime(Death).Fit(Rotterdam);

        (medians.Control.Estimate, medians.Treated.Estimate).Should().Be((4118, 2866));
        Crude.Rate(Death).Fit(Rotterdam).Ratio.Estimate.ShouldBeNear(1.469510468);
    }

    [Fact]
    public void Competing_events()
    {
        FollowUp progression = FollowUp.Of("time", "cause").WithEvent(1).WithCompetingEvents(2);
        RiskResult risk = BySex.Risk(progression, 120).Fit(Mgus);
        double fineGray = BySex.HazardRatio(progression).WithFineGray().WithTies(CoxTies.Efron).Fit(Mgus)
            .LogHazardRatio.Estimate;

        new[] { risk.Control[0].Estimate, risk.Treated[0].Estimate, fineGray }
            .ShouldBeNear([0.07388566438, 0.05531024065, -0.2290474736]);

        // crr has its own rule for a censoring that ties with an event.
        BySex.HazardRatio(progression).WithFineGray().Fit(Mgus).LogHazardRatio.Estimate
            .Should().BeApproximately(-0.2292371133, 0.001);
    }

    [Fact]
    public void Scores_raking_and_standardization()
    {
        const string Covariates = "age + educ + married + re74";
        static double Effect(Adjustment adjustment, Estimand estimand) => Study.Of("treat").WithAdjustment(adjustment)
            .WithEstimand(estimand).MeanDifference("re78").Fit(Lalonde).Difference.Estimate;
        static IEnumerable<double> Predict(PropensityModel model) =>
            model.Fit(Lalonde, "treat").Predict(Lalonde.Where(row => row.Index < 2));

        Effect(Adjustment.EntropyBalancing(Covariates), Estimand.Att).ShouldBeNear(918.5204712);
        Effect(Adjustment.OutcomeRegression("treat * age + educ"), Estimand.Ate).ShouldBeNear(-477.0291203);
        Predict(PropensityModel.Logistic("ns(age, 3) + educ")).ShouldBeNear([0.2489579202, 0.4208748751]);
        Predict(PropensityModel.Lasso(Covariates).WithPenalty(0.02)).ShouldBeNear([0.2197304030, 0.4297888516]);
    }

    // The draws differ, so the two agree within their noise, a tenth of a standard error. lm pools the arms' variances.
    [Fact]
    public void Imputation_agrees_with_mice_up_to_its_draws()
    {
        Effect pooled = BySex.MeanDifference("creat")
            .FitImputed(Imputation.ChainedEquations(50).Impute(Mgus, "sex", "age", "hgb", "creat", "mspike"))
            .Effects[0];

        pooled.Estimate.Should().BeApproximately(0.20658574576, 0.006);
        pooled.StandardError.Should().BeApproximately(0.06112246566, 0.006);
    }
}
